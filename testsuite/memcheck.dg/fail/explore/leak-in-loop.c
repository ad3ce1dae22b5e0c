/* A program that never exits leaks.  HELD is dead, but still in scope.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>
#include <stdlib.h>

int
main (void)
{
  __attribute__ ((unused)) void *held = malloc (1);
  for (;;)
    {
      void *block = malloc (2); /* { dg-report "leak" "2 bytes" } */
      if (memcheck_choose (3) != 2 || !BAD)
        free (block);
    }
}
