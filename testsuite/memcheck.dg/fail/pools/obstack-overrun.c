/* Even the first object of an obstack has its own bounds.  */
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
  char *first = obstack_alloc (&stack, 16);
  char *second = obstack_copy0 (&stack, "next", 4);
  first[15 + BAD] = *second; /* { dg-report "out-of-bounds" "16 bytes" } */
  obstack_free (&stack, NULL);
}
