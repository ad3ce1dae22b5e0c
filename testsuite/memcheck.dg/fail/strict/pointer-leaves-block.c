/* A pointer is moved two past the end of its block, and never used there.  */
/* { dg-like-unchecked } */
/* { dg-options "-fplugin-arg-memcheck-strict" } */

#include <stdio.h>

int
main (int argc, char **argv)
{
  int a[4] = { 0 }, *volatile p = a;
  p += 3 + argc + BAD; /* { dg-report "pointer-arithmetic" } */
  printf ("%d\n", p != a);
}
