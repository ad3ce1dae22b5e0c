/* Another file may call the function that sets the variable.  */

#include "../../fail/shape/support/list.h"

static struct node *list;
void set_up_all (void);

void
set_up (void)
{
  list = new_node (NULL);
}

int
main (void)
{
  set_up_all ();
  return list->value; /* { dg-shape unknown } */
}
