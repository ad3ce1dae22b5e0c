/* Strings and the C library: count words in a chained hash table.  */

#include <string.h>

#include "../workload.h"

enum
{
  BUCKETS = 4096,
  WORDS = 20000
};

struct entry
{
  struct entry *next;
  unsigned count;
  char word[];
};

static struct entry *buckets[BUCKETS];

static unsigned
count_word (const char *word)
{
  unsigned hash = 0;
  for (const char *p = word; *p; p++)
    hash = hash * 33 + *p;
  struct entry **link = &buckets[hash % BUCKETS];
  while (*link && strcmp ((*link)->word, word) != 0)
    link = &(*link)->next;
  if (!*link)
    {
      size_t size = strlen (word) + 1;
      *link = calloc (1, sizeof **link + size);
      memcpy ((*link)->word, word, size);
    }
  return ++(*link)->count;
}

static unsigned
one_round (void)
{
  unsigned sum = 0;
  for (int i = 0; i < WORDS; i++)
    {
      char word[16];
      unsigned length = 2 + next_random () % 10;
      for (unsigned j = 0; j < length; j++)
        word[j] = (char)('a' + next_random () % 3);
      word[length] = '\0';
      sum += count_word (word);
    }
  for (int i = 0; i < BUCKETS; i++)
    while (buckets[i])
      {
        struct entry *entry = buckets[i];
        buckets[i] = entry->next;
        free (entry);
      }
  return sum;
}

int
main (int argc, char **argv)
{
  return run_rounds (argc, argv, one_round);
}
