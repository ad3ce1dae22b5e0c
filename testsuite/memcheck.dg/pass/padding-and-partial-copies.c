/* Structs with padding or unset members are copied, passed, returned and
   sorted.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct item
{
  char kind;
  long key;
  short spare;
};

__attribute__ ((noipa)) static struct item
make (long key)
{
  struct item item;
  item.kind = 'k', item.key = key;
  return item;
}

__attribute__ ((noipa)) static long
key_of (struct item item)
{
  return item.key;
}

static int
by_key (const void *a, const void *b)
{
  return key_of (*(struct item *)a) - key_of (*(struct item *)b);
}

int
main (void)
{
  struct item *items = malloc (50 * sizeof *items);
  for (int i = 0; i < 50; i++)
    items[i] = make (i * 37 % 50);
  qsort (items, 50, sizeof *items, by_key);
  printf ("%c %ld\n", items[9].kind, items[9].key);
  free (items);
}
