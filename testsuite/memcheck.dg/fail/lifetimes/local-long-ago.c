/* A local's slot is not used again while anything points to it.  */
/* { dg-modes interpret } */
/* { dg-memcheck-options "halt=0" } */

#include <stdlib.h>

static int *in_global, sink;

static int *
address_of_local (void)
{
  int number = 1, *volatile address = &number;
  return BAD ? address : &sink;
}

static void
churn (int count, const int *in_register, int **in_block, const int *stray)
{
  int fresh = 2, *volatile address = &fresh;
  if (count)
    return;
  sink += *address;
  sink += *in_register; /* { dg-report "use-after-scope" "'number'" } */
  sink += **in_block;   /* { dg-report "use-after-scope" "'number'" } */
  sink += *in_global;   /* { dg-report "use-after-scope" "'number'" } */
  sink += stray[-1000]; /* { dg-report "use-after-scope" "'number'" } */
}

int
main (void)
{
  int *in_register = address_of_local (), *stray = address_of_local () + 1000;
  int **in_block = malloc (sizeof *in_block);
  *in_block = address_of_local ();
  in_global = address_of_local ();
  for (int count = 200000; count >= 0; count--)
    churn (count, in_register, in_block, stray);
  free (in_block);
}
