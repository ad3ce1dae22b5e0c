/* The search ends only if heaps of one shape count as one state.  */
/* { dg-modes interpret } */
/* { dg-options "--Iexplore --Iself-check" } */
/* { dg-stderr "the path has 3 steps" } */

#include <stdlib.h>

_Bool __VERIFIER_nondet_bool (void);

struct node
{
  struct node *next;
};

int
main (void)
{
  struct node *head = NULL, *tail = NULL;
  for (int length = 0;;)
    if (length < 6 && __VERIFIER_nondet_bool ())
      {
        struct node *node = calloc (1, sizeof *node);
        if (tail) /* { dg-report "use-after-free" } */
          tail->next = node;
        else
          head = node;
        tail = node;
        length++;
      }
    else if (head)
      {
        struct node *next = head->next;
        if (!BAD && !next)
          tail = NULL;
        free (head);
        head = next;
        length--;
      }
}
