/* A function of another file may keep or free what it is given.  */

#include "../../fail/shape/support/list.h"

void consume (struct node *list);

int
main (void)
{
  consume (any_list ()); /* { dg-shape unknown consume } */
}
