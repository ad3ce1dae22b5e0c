/* An error path leaks.  To abort for lack of memory is no error.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore --Imalloc-may-fail" } */
/* { dg-stderr "allocation succeeds.*allocation fails" } */

#include <stdlib.h>
#include <string.h>

int
main (void)
{
  char **names = malloc (sizeof *names); /* { dg-report "leak" } */
  if (!names)
    abort ();
  *names = strdup ("first");
  if (!*names && BAD)
    return 1;
  free (*names);
  free (names);
}
