/* A read past the end of a string literal.  */
/* { dg-like-unchecked } */

#include <stdio.h>

int
main (int argc, char **argv)
{
  const char *volatile digits = "0123";
  printf ("%d\n", digits[3 + argc + BAD]); /* { dg-report "out-of-bounds" } */
}
