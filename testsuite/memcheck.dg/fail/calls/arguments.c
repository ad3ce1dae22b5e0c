/* The program's arguments have exact bounds, for the C library too.  */
/* { dg-modes "interpret" } */
/* { dg-args "one two" } */
/* { dg-memcheck-options "halt=0" } */

#include <string.h>

int
main (int argc, char **argv)
{
  char *volatile last = argv[argc + BAD]; /* { dg-report "out-of-bounds" "argv" } */
  (void)last;
  volatile long distance = BAD ? argv[2] - argv[1] : 0;
  return strlen (argv[1] + distance) != 3; /* { dg-report "out-of-bounds" "strlen" } */
}
