/* Two blocks point at each other, and nothing points at them.  */
/* { dg-like-unchecked } */

#include <stdlib.h>

struct node
{
  struct node *volatile other;
};
static struct node *volatile root;

__attribute__ ((noipa)) static void
build (void)
{
  root = malloc (sizeof *root);        /* { dg-report "leak" } */
  root->other = malloc (sizeof *root); /* { dg-report "leak" } */
  root->other->other = root;
}

int
main (void)
{
  build ();
  if (BAD)
    root = NULL;
}
