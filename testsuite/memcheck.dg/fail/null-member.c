/* A member is read through the null pointer that ends a list.  */
/* { dg-like-unchecked } */

#include <stdio.h>

struct node
{
  int value;
  struct node *next;
};

int
main (void)
{
  struct node last = { 2, NULL }, first = { 1, &last }, *volatile n = &first;
  for (int i = 0; i < 1 + BAD; i++)
    n = n->next;
  printf ("%d\n", n->value); /* { dg-report "null-dereference" } */
}
