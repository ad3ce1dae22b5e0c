/* An integer that is never read holds its block in a restored state too.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <memcheck.h>
#include <stdint.h>
#include <stdlib.h>

int
main (void)
{
  __attribute__ ((unused)) uintptr_t handle = (uintptr_t)malloc (8);
  memcheck_choose (3);
  memcheck_choose (2);
  exit (0);
}
