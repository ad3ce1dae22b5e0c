/* One bit-field is set and its neighbour in the same byte is read.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct flags
{
  unsigned ready : 1, failed : 1;
};

int
main (void)
{
  struct flags *volatile f = malloc (sizeof *f);
  f->ready = 1;
  if (!BAD)
    f->failed = 0;
  if (f->ready)
    puts ("ready");
  if (f->failed) /* { dg-report "uninitialized" } */
    puts ("failed");
  free (f);
}
