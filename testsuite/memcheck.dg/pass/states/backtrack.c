/* Globals, locals, registers and the heap all go back, by one input or more.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  0 2  0 3  1 4  0 5  3 6  0 0" } */
/* { dg-output "^1:1 2:2,1 3:3,2,1 4:4,2,1 5:5,4,2,1 6:6,1 end 7 2 14$" } */

#include <stdio.h>
#include <stdlib.h>

struct node
{
  int value;
  struct node *next;
};

static int total;

int
main (void)
{
  struct node *list = NULL;
  int value, count = 0, doubled[40] = { 0 };
  while (scanf ("%d", &value) == 1 && value)
    {
      struct node *node = malloc (sizeof *node);
      *node = (struct node){ value, list };
      list = node;
      total += value;
      doubled[39] += 2 * value;
      count++;
      printf ("%d:", value);
      for (node = list; node; node = node->next)
        printf ("%d%c", node->value, node->next ? ',' : ' ');
    }
  printf ("end %d %d %d", total, count, doubled[39]);
  for (struct node *next; list; list = next)
    {
      next = list->next;
      free (list);
    }
}
