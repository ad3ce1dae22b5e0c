/* An index is bounded by a remainder.  */

#include "support/any.h"

struct node
{
  struct node *next;
};

int
main (void)
{
  struct node *buckets[3];
  for (int i = 0; i < 3; i++)
    buckets[i] = NULL;
  while (any ())
    {
      unsigned i = (unsigned)any () % (3 + BAD);
      struct node *node = allocate (sizeof *node);
      node->next = buckets[i]; /* { dg-shape out-of-bounds } */
      buckets[i] = node;
    }
  for (int i = 0; i < 3; i++)
    while (buckets[i])
      {
        struct node *node = buckets[i];
        buckets[i] = node->next;
        free (node);
      }
}
