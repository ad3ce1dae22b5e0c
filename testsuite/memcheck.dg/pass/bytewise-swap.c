/* A generic swap moves unset padding byte by byte and word by word, and never
   uses it.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct item
{
  char kind;
  long key;
};

typedef long __attribute__ ((may_alias)) word;
#define SWAP(type, a, b, size) \
  for (type *x = (type *)(a), *y = (type *)(b), \
            *end = x + (size) / sizeof *x; \
       x < end; x++, y++) \
    { \
      type kept = *x; \
      *x = *y, *y = kept; \
    }

int
main (void)
{
  struct item *items = malloc (2 * sizeof *items);
  items[0].kind = 'a', items[0].key = 1, items[1].kind = 'b', items[1].key = 2;
  SWAP (unsigned char, items, items + 1, sizeof *items);
  printf ("%c %ld\n", items[0].kind, items[0].key);
  SWAP (word, items, items + 1, sizeof *items);
  printf ("%c %ld\n", items[0].kind, items[0].key);
  free (items);
}
