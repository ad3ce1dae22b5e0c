/* A list that main still holds is lost when it returns.  */

#include "support/list.h"

int
main (void)
{
  struct node *list = any_list ();
  if (!BAD)
    free_list (list);
  unknown ();
} /* { dg-shape leak } */
