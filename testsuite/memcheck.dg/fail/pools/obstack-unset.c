/* The room of an obstack is unset, also where an earlier object was set.  */
/* { dg-modes native } */

#include <obstack.h>
#include <stdlib.h>

#define obstack_chunk_alloc allocate
#define obstack_chunk_free free

static void *
allocate (size_t size)
{
  return malloc (size);
}

int
main (void)
{
  struct obstack stack;
  obstack_init (&stack);
  obstack_alloc (&stack, 10000);
  int *pair = obstack_copy (&stack, ((int[]){ 0, 0 }), 2 * sizeof (int));
  obstack_free (&stack, pair);
  pair = obstack_alloc (&stack, 2 * sizeof *pair);
  pair[0] = 0;
  if (pair[BAD]) /* { dg-report "uninitialized" } */
    abort ();
  obstack_free (&stack, NULL);
}
