/* The faults of a system header's macros are placed where they are used.  */

#include <sys/queue.h>

#include "support/list.h"

struct item
{
  int key;
  TAILQ_ENTRY (item)
  links;
};

TAILQ_HEAD (queue, item);

int
main (void)
{
  struct queue items;
  TAILQ_INIT (&items);
  while (unknown ())
    {
      struct item *added = allocate (sizeof *added);
      TAILQ_INSERT_TAIL (&items, added, links);
    }
  while (!TAILQ_EMPTY (&items))
    {
      struct item *first = TAILQ_FIRST (&items);
      if (BAD)
        free (first);
      TAILQ_REMOVE (&items, first, links); /* { dg-shape use-after-free } */
      if (!BAD)
        free (first);
    }
}
