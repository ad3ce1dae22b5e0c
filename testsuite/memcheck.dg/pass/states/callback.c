/* A backtrack leaves a library's callback, and undoes what the library wrote.  */
/* { dg-modes interpret } */
/* { dg-options "--Ibacktrack --Iself-check" } */
/* { dg-input "0 1  0 0  2 0" } */
/* { dg-output "^321 321 $" } */

#include <stdio.h>
#include <stdlib.h>

static int
compare (const void *left, const void *right)
{
  int value;
  scanf ("%d", &value);
  return *(const char *)left - *(const char *)right;
}

int
main (void)
{
  char digits[] = "321";
  int sorts;
  scanf ("%d", &sorts);
  printf ("%s ", digits);
  if (sorts)
    qsort (digits, 3, 1, compare);
}
