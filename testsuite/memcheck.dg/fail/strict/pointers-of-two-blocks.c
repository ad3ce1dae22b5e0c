/* Pointers into different blocks are ordered.  */
/* { dg-like-unchecked } */
/* { dg-options "-fplugin-arg-memcheck-strict" } */

#include <stdio.h>

int
main (void)
{
  char a[8], b[8], *volatile p = a + 1, *volatile q = BAD ? b : a;
  printf ("%d\n", p > q); /* { dg-report "pointer-mismatch" } */
}
