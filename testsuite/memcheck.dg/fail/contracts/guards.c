/* A term that has no value is reported, and does the program no harm.  */
/* { dg-memcheck-options "halt=0" } */

#include <stdlib.h>

/*@ logic integer total (int *a, integer n)
      = n == 0 ? 0 : a[n - 1] + total (a, n - 1); */

int
main (void)
{
  int one = 1 - BAD, *a = calloc (2, sizeof *a), *b = malloc (sizeof *b);
  if (!BAD)
    *b = 0;
  /*@ assert 1 / one == 1; */            /* { dg-report "contract" "by zero" } */
  /*@ assert 1 << (one - 1) > 0; */      /* { dg-report "contract" "negative" } */
  /*@ assert *b == 0; */                 /* { dg-report "contract" "evaluated" } */
  /*@ assert total (a, 2 + BAD) == 0; */ /* { dg-report "contract" "evalu" } */
  /*@ assert a[BAD * (b - a)] == 0; */   /* { dg-report "contract" "evalu" } */
  if (BAD)
    goto after;
skipped:
  one++;
after:
  /*@ assert \at (one, skipped) == 1; */ /* { dg-report "contract" "label" } */
  free (a);
  free (b);
}
