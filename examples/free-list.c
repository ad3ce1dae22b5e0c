/* Frees a list, and reads each link after its node has gone.  */

#include <stdio.h>
#include <stdlib.h>

struct node
{
  int value;
  struct node *next;
};

static struct node *
push (struct node *list, int value)
{
  struct node *node = malloc (sizeof *node);
  if (!node)
    abort ();
  *node = (struct node){ value, list };
  return node;
}

static void
free_list (struct node *list)
{
  while (list)
    {
      free (list);
      list = list->next;
    }
}

int
main (void)
{
  struct node *list = push (push (NULL, 1), 2);
  printf ("The list starts with %d.\n", list->value);
  free_list (list);
  return 0;
}
