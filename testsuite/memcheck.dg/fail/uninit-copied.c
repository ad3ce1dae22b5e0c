/* A half-set struct is copied twice, which is legal, and then its unset half
   is used.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct point
{
  int x, y;
};

int
main (void)
{
  struct point a, b, *c = malloc (sizeof *c);
  a.x = 1;
  if (!BAD)
    a.y = 2;
  b = a;
  memcpy (c, &b, sizeof b);
  if (c->x)
    puts ("x");
  if (c->y) /* { dg-report "uninitialized" } */
    puts ("y");
  free (c);
}
