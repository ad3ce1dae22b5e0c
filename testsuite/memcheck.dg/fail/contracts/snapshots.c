/* Logic functions read memory as it was at their labels.  */

#include <stdlib.h>

struct node
{
  struct node *next;
  int value;
};

/*@ logic integer total{L} (struct node *list)
      = list == \null ? 0 : list->value + total{L} (list->next); */

/* { dg-report "contract" "postcondition of 'pop'" .+1 } */
/*@ ensures total (\result) == total{Pre} (list) - \old (list->value); */
static struct node *
pop (struct node *list)
{
  struct node *rest = list->next;
  free (list);
  if (rest)
    rest->value += BAD;
  return rest;
}

int
main (void)
{
  struct node *list = NULL;
  for (int i = 0; i < 3; i++)
    {
      struct node *head = malloc (sizeof *head);
      /* The byte of which unset memory is made.  */
      *head = (struct node){ list, 0x9d + i };
      list = head;
    }
  while (list)
    list = pop (list);
}
