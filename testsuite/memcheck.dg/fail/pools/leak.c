/* A pointer to a chunk keeps its block, and what the chunk points to.  */

#include "support/arena.h"

static char *volatile root;

static __attribute__ ((noinline)) void
build (void)
{
  struct arena arena = open_arena (malloc (64)); /* { dg-report "leak" } */
  take (&arena, 5);
  void **chunk = (void **)take (&arena, sizeof *chunk);
  *chunk = malloc (1); /* { dg-report "leak" "only other leaked" } */
  root = BAD ? NULL : (char *)chunk;
}

int
main (void)
{
  build ();
}
