/* The caller holds a reference, so the count does not come to zero.  */
/* { dg-shape unknown {} * } */

#include <stdlib.h>

struct shared
{
  int references;
  int value;
};

int
peek (struct shared *object)
{
  object->references++;
  if (--object->references == 0)
    free (object);
  return object->value;
}
