/* qsort keeps the library's order, and the state of each byte.  */
/* { dg-like-unchecked } */

#include "support/check.h"

#include <setjmp.h>

#define COUNT 300

struct item
{
  unsigned char key;
  int index;
};

static jmp_buf out;

static int
by_key (const void *left, const void *right)
{
  return *(const unsigned char *)left - *(const unsigned char *)right;
}

static int
give_up (const void *left, const void *right, void *target)
{
  if (left != right)
    longjmp (target, 1);
  return 0;
}

int
main (void)
{
  unsigned char *volatile bytes = fresh (COUNT);
  struct item *volatile items = fresh (COUNT * sizeof *items);
  for (int i = 0; i < COUNT; i++)
    {
      bytes[i] = items[i].key = 0x9a + i * 37 % 7;
      items[i].index = i;
    }
  if (setjmp (out) == 0)
    qsort_r (items, COUNT, sizeof *items, give_up, out);

  qsort (bytes, COUNT, 1, by_key);
  qsort (items, COUNT, sizeof *items, by_key);
  for (int i = 0; i < COUNT; i++)
    {
      CHECK (bytes[i] == items[i].key);
      printf ("%d\n", items[i].index);
    }
}
