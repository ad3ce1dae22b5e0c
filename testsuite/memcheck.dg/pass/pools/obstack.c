/* Objects of an obstack grow, move and shrink with no call.  */

#include <obstack.h>
#include <stdlib.h>
#include <string.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

int
main (void)
{
  struct obstack stack;
  obstack_init (&stack);
  char *first = obstack_copy0 (&stack, "abc", 3);
  for (int i = 0; i < 10000; i++)
    obstack_1grow (&stack, 'x');
  obstack_1grow (&stack, '\0');
  size_t length = strlen (obstack_finish (&stack)) + strlen (first);
  obstack_free (&stack, NULL);
  return length != 10003;
}
