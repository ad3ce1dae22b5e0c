/* A dangling pointer is used after 600 MB of other blocks, or as soon as its
   address is given out again.  */
/* { dg-like-unchecked } */
/* { dg-modes "native" } */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  char *volatile old = calloc (1000, 1), *fresh = NULL;
  volatile uintptr_t address = (uintptr_t)old;
  if (BAD)
    free (old);
  for (int i = 0; i < 600000 && (uintptr_t)fresh != address; i++)
    {
      free (fresh);
      fresh = calloc (1000, 1);
    }
  printf ("%d\n", old[0] + fresh[0]); /* { dg-report "use-after-free" } */
  free (fresh);
  if (!BAD)
    free (old);
}
