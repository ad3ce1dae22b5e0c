/* Blocks that are still reachable at exit, some only by an inner pointer, are
   no leak.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

static char *volatile cache, *volatile inner;
static __thread char *volatile per_thread;

int
main (void)
{
  char *volatile on_stack = malloc (10);
  cache = malloc (20), inner = (char *)malloc (30) + 8,
  per_thread = malloc (40);
  exit (on_stack == NULL);
}
