/* Unknown input, and allocations that do not fail.  */

#include <stddef.h>
#include <stdlib.h>

int any (void);

static inline void *
allocate (size_t size)
{
  void *block = malloc (size);
  if (!block)
    abort ();
  return block;
}
