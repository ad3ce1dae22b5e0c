/* A chunk ends by removal, with the chunk around it, and with its block.  */
/* { dg-memcheck-options "halt=0" } */

#include "support/arena.h"

int
main (void)
{
  struct arena arena = open_arena (malloc (100));
  char *a = take (&arena, 5), *outer = take (&arena, 40);
  struct arena inner = open_arena (outer + 1);
  char *b = take (&inner, 9), *c = take (&arena, 6), *d = take (&arena, 6);

  if (BAD)
    memcheck_remove_chunk (a);
  a[1] = 0;       /* { dg-report "use-after-free" "5 bytes was freed here" } */
  b[8 + BAD] = 0; /* { dg-report "out-of-bounds" "block of 9 bytes" } */
  if (BAD)
    memcheck_remove_chunk (outer);
  b[0] = 0;                  /* { dg-report "use-after-free" "9 bytes was freed here" } */
  memcheck_remove_chunk (a); /* { dg-report "double-free" } */

  if (BAD)
    memcheck_remove_chunks (c - 1, 7);
  c[0] = 0; /* { dg-report "use-after-free" "6 bytes was freed here" } */
  d[0] = 0;
  if (BAD)
    free (arena.base);
  d[1] = 0; /* { dg-report "use-after-free" "100 bytes was freed here" } */
  if (!BAD)
    free (arena.base);
}
