/* A library that is always built without the plugin.  */

#include <stdlib.h>

static unsigned char *kept;

void
library_fill (unsigned char *bytes, int count, int value)
{
  for (volatile int i = 0; i < count; i++)
    bytes[i] = value;
}

void
library_keep (unsigned char **where)
{
  kept = *where;
}

void
library_fill_later (int value)
{
  library_fill (kept, 16, value);
}

int *
library_new (void)
{
  int *values = malloc (4 * sizeof *values);
  for (int i = 0; i < 4; i++)
    values[i] = i;
  return values;
}

void
library_free (void *block)
{
  free (block);
}

void
library_call (void (*back) (int *values, int count))
{
  int values[64];
  for (int i = 0; i < 64; i++)
    values[i] = i;
  back (values, 64);
}
