/* The checks of annotations are no part of the program.  */

#include "support/list.h"

/*@ requires low <= high;
    ensures low <= \result <= high; */
int between (int low, int high);

/*@ requires \valid (list);
    assigns list->next;
    ensures \result == \old (list->next);
    ensures list->next == \null; */
static struct node *
cut (struct node *list)
{
  struct node *rest = list->next;
  list->next = NULL;
  return rest;
}

int
main (void)
{
  struct node *list = any_list ();
  //@ loop invariant list == \null || \initialized (&list->next);
  while (list)
    {
      struct node *rest = cut (list);
      //@ assert \forall integer i; 0 <= i < 3 ==> list->value + i > list->value - 1;
      list->value = between (0, 9);
      free (list);
      if (BAD)
        free (list); /* { dg-shape double-free } */
      list = rest;
    }
}
