/* A local that leaves its slot still keeps a block reachable, and can still
   hold a stray pointer.  */

#include <stdlib.h>

static volatile int zero;

static inline void
allocate (char **result)
{
  *result = malloc (16);
}

static inline void
step (char **cursor, int distance)
{
  *cursor += distance;
}

static __attribute__ ((noinline)) void
finish (int status)
{
  volatile char wipe[4096] = { 0 };
  exit (status + wipe[0]);
}

int
main (void)
{
  char *first, *second, *cursor;
  allocate (&first);
  allocate (&second);
  cursor = second;
  for (int i = zero; i < 1; i++)
    step (&cursor, -24);
  if (zero)
    allocate (&cursor);
  cursor[24] = 0;
  finish (cursor[24]);
}
