/* The size of a pointer is allocated instead of the size of what it points
   to.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct pair
{
  long left, right;
};

int
main (void)
{
  struct pair *volatile p = malloc (BAD ? sizeof p : sizeof *p);
  p->left = 1;
  p->right = 2; /* { dg-report "out-of-bounds" } */
  printf ("%ld\n", p->left);
  free (p);
}
