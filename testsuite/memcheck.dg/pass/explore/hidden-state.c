/* What rand and strtok keep is restored too, and no sleep takes time.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore --Iself-check" } */

#include <assert.h>
#include <memcheck.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int
main (void)
{
  int first = rand (), second = rand ();
  srand (1);
  sleep (1000);
  char text[] = "a,b,,c";
  assert (*strtok (text, ",") == 'a');
  memcheck_choose (3);
  assert (rand () == first && *strtok (NULL, ",") == 'b');
  memcheck_choose (3);
  assert (rand () == second && first != second);
  assert (*strtok (NULL, ",") == 'c' && !strtok (NULL, ","));
}
