/* A node leaves a doubly linked list, and its successor still points back.  */

#include "support/list.h"

struct item
{
  struct item *next, *prev;
};

int
main (void)
{
  struct item *first = NULL;
  struct item *last = NULL;
  while (unknown ())
    {
      struct item *added = allocate (sizeof *added);
      added->next = NULL;
      added->prev = last;
      if (last)
        last->next = added;
      else
        first = added;
      last = added;
    }

  struct item *gone = first;
  while (gone && unknown ())
    gone = gone->next;
  if (gone)
    {
      if (gone->prev)
        gone->prev->next = gone->next;
      else
        first = gone->next;
      if (!gone->next)
        last = gone->prev;
      else if (!BAD || !gone->prev)
        gone->next->prev = gone->prev;
      free (gone);
    }

  while (last)
    {
      struct item *before = last->prev; /* { dg-shape use-after-free } */
      free (last);
      last = before;
    }
}
