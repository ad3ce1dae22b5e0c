/* Freeing an object of an obstack ends those after it.  */
/* { dg-modes native } */

#include <obstack.h>
#include <stdlib.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

int
main (void)
{
  struct obstack stack;
  obstack_init (&stack);
  char *kept = obstack_copy0 (&stack, "kept", 4);
  void *mark = obstack_alloc (&stack, 100);
  char *late = obstack_copy0 (&stack, "late", 4);
  obstack_free (&stack, mark);
  obstack_1grow (&stack, 'x');
  int end = (BAD ? late : kept)[4]; /* { dg-report "use-after-free" } */
  obstack_free (&stack, NULL);
  return end;
}
