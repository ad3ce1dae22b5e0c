/* Optimal string alignment distance, in three rows.  */

#include "spelling.h"

#include <stdbool.h>
#include <string.h>
#include <sys/param.h>

static int
lower (char letter)
{
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool
same (char left, char right)
{
  return lower (left) == lower (right);
}

static unsigned
distance (const char *from, size_t from_length, const char *to,
          size_t to_length)
{
  unsigned rows[3][MC_MAX_SPELLING + 1];
  for (unsigned j = 0; j <= to_length; j++)
    rows[0][j] = j;

  for (unsigned i = 1; i <= from_length; i++)
    {
      unsigned *row = rows[i % 3];
      const unsigned *above = rows[(i - 1) % 3];
      row[0] = i;
      for (unsigned j = 1; j <= to_length; j++)
        {
          unsigned change = above[j - 1] + !same (from[i - 1], to[j - 1]);
          unsigned gap = MIN (above[j], row[j - 1]) + 1;
          row[j] = MIN (change, gap);
          if (i > 1 && j > 1 && same (from[i - 1], to[j - 2])
              && same (from[i - 2], to[j - 1]))
            row[j] = MIN (row[j], rows[(i - 2) % 3][j - 2] + 1);
        }
    }
  return rows[from_length % 3][to_length];
}

void
mc_spelling_consider (struct mc_spelling *spelling, const char *candidate)
{
  unsigned found
      = distance (spelling->word, MIN (spelling->length, MC_MAX_SPELLING),
                  candidate, strnlen (candidate, MC_MAX_SPELLING));
  if (!spelling->nearest || found < spelling->distance)
    {
      spelling->nearest = candidate;
      spelling->distance = found;
    }
}
