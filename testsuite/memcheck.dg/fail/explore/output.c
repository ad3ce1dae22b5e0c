/* Only the failing path is heard.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore" } */
/* { dg-output {^start\nway 3\n$} } */
/* { dg-stderr {^remark 3\n} } */

#include <assert.h>
#include <memcheck.h>
#include <stdio.h>

int
main (void)
{
  puts ("start");
  int way = memcheck_choose (5);
  printf ("way %d\n", way);
  fprintf (stderr, "remark %d\n", way);
  assert (way != 3 || !BAD); /* { dg-report "assertion" } */
}
