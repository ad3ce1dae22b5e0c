/* A search function with two guarded behaviors and block queries on its result.  */

#include <stdio.h>

/* { dg-report "contract" "in behavior 'present'" .+6 } */
/*@ requires \valid_read(text + (0 .. count - 1));
  @ behavior present:
  @   assumes \exists integer i; 0 <= i < count && text[i] == wanted;
  @   ensures \base_addr(\result) == \base_addr(text);
  @   ensures \offset(text) <= \offset(\result) < \offset(text) + count;
  @   ensures *\result == wanted;
  @ behavior absent:
  @   assumes \forall integer i; 0 <= i < count ==> text[i] != wanted;
  @   ensures \result == \null;
  @ complete behaviors;
  @ disjoint behaviors;
  @*/
const char *
locate (const char *text, char wanted, unsigned count)
{
  for (unsigned i = 0; i < count; i++)
    if (text[i] == wanted)
      return text + i + BAD;
  return 0;
}

int
main (void)
{
  printf ("%d %s\n", locate ("chunk", 'z', 5) == 0, locate ("chunk", 'u', 5));
}
