/* A local is set on one path only.  */
/* { dg-like-unchecked } */

#include <stdio.h>

int
main (int argc, char **argv)
{
  int limit;
  if (argc > BAD)
    limit = 3;
  if (limit > 2) /* { dg-report "uninitialized" } */
    puts ("large");
}
