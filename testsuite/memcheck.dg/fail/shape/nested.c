/* Each row owns a list, and only the first node of that is freed.  */

#include "support/list.h"

struct row
{
  struct node *cells;
  struct row *below;
};

int
main (void)
{
  struct row *top = NULL;
  while (unknown ())
    {
      struct row *added = allocate (sizeof *added);
      added->cells = any_list ();
      added->below = top;
      top = added;
    }

  while (top)
    {
      struct row *below = top->below;
      if (BAD)
        free (top->cells); /* { dg-shape leak } */
      else
        free_list (top->cells);
      free (top);
      top = below;
    }
}
