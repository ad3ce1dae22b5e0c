/* A variable of a loop's body holds nothing once the loop is over.  */

#include "support/any.h"

int
main (void)
{
  void *kept = NULL;
  while (any ())
    {
      void *block = allocate (8);
      free (kept);
      kept = block;
    }
  if (!BAD)
    free (kept);
  kept = NULL; /* { dg-shape leak } */
  return kept != NULL;
}
