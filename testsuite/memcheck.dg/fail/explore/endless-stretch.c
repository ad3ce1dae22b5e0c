/* Paths that loop for ever with no choice end, and the others are tried.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */

#include <assert.h>
#include <memcheck.h>

int
main (void)
{
  int way = memcheck_choose (3);
  while (way == 0)
    continue;
  for (unsigned i = 0; way == 1; i = (i + 1) % 100003)
    continue;
  assert (!BAD); /* { dg-report "assertion" } */
}
