/* A failed allocation that the program never tests for causes no warning, even
   where its null would pass for an empty list, or for no block to realloc.  */

#include <stdlib.h>

int any (void);

struct node
{
  struct node *next;
};

int
main (void) /* { dg-shape proved "allocations" } */
{
  int *numbers = calloc (1, sizeof *numbers);
  numbers = realloc (numbers, 2 * sizeof *numbers);
  struct node *first = NULL, *last = NULL;
  while (numbers[0] == 0 && any ())
    {
      struct node *node = calloc (1, sizeof *node);
      *(last ? &last->next : &first) = node;
      last = node;
    }
  /* What a variable holds at exit is not lost.  */
  exit (0);
}
