/* Attributes and contracts rule out some results of another file's functions.  */
/* { dg-shape proved|unknown {} * } */

#include "../../fail/shape/support/list.h"

int is_wanted (int key) __attribute__ ((const));

//@ ensures 0 <= \result < 2;
int pick (void);

int
main (void)
{
  int key = unknown ();
  struct node *lists[2] = { NULL, NULL };
  if (unknown ())
    return lists[pick ()] != NULL;
  if (is_wanted (key))
    lists[0] = new_node (NULL);
  if (is_wanted (key))
    free (lists[0]);
}
