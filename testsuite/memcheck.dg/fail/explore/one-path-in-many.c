/* One sequence of choices in 4096 frees a block too early.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <stdlib.h>

_Bool __VERIFIER_nondet_bool (void);

int
main (void)
{
  int *count = calloc (1, sizeof *count), code = 0;
  for (int i = 0; i < 12; i++)
    code = 2 * code + __VERIFIER_nondet_bool ();
  if (BAD && code == 2741)
    free (count);
  ++*count; /* { dg-report "use-after-free" } */
  free (count);
}
