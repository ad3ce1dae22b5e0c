/* Another file sets the variable that this one only reads.  */

#include "../../fail/shape/support/list.h"

struct node *list;
int load_list (void);

int
main (void)
{
  if (load_list () < 0)
    return 1;
  return list->value; /* { dg-shape unknown } */
}
