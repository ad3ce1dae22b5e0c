/* Conditions that are tested twice agree, even across a loop.  */

#include "support/any.h"

int
main (void)
{
  int c = any (), d = any ();
  char *p, *q, *r;
  if (c)
    p = allocate (1);
  if (c & 4)
    q = allocate (2);
  if (c < d)
    r = allocate (3);
  while (any ())
    continue;
  if (c != 0)
    free (p);
  if (c & 4)
    free (q);
  if (d + BAD > c)
    free (r); /* { dg-shape uninitialized } */
}
