/* Each message of a fault.  The options imply --Istrict.  */
/* { dg-modes interpret } */
/* { dg-options "--Istate-reentry-check" } */
/* { dg-memcheck-options "halt=0" } */
/* { dg-output "^<out of bounds>\n<undefined pointer operation>\n" } */
/* { dg-output "<undefined pointer operation>\n<undefined memory load>\n" } */
/* { dg-output "<not area begin>\n<freed area access>\n<freed area access>\n" } */
/* { dg-output "<null pointer>\n<unreachable area detected>\n$" } */

#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  char *block = malloc (4), *none = NULL;
  char *other = malloc (4);  /* { dg-report "leak" } */
  block[4] = 0;              /* { dg-report "out-of-bounds" } */
  char *far = block + 9;     /* { dg-report "pointer-arithmetic" } */
  long span = other - block; /* { dg-report "pointer-mismatch" } */
  if (*block)                /* { dg-report "uninitialized" } */
    span = (long)far;
  free (block + 1); /* { dg-report "invalid-free" } */
  free (block);
  *block = 1;   /* { dg-report "use-after-free" } */
  free (block); /* { dg-report "double-free" } */
  *none = span; /* { dg-report "null-dereference" } */
}
