/* An index runs out of an array member into the next member.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

struct account
{
  char name[8];
  int balance;
};

int
main (int argc, char **argv)
{
  struct account *a = calloc (1, sizeof *a);
  for (int i = 0; i < 7 + argc + BAD; i++)
    a->name[i] = 'x'; /* { dg-report "out-of-bounds" } */
  printf ("%d\n", a->balance);
  free (a);
}
