/* Blocks from new get every check, and must go back to their own family.  */
/* { dg-modes "native" } */
/* { dg-memcheck-options "halt=0" } */

#include <cstdio>
#include <cstdlib>

struct point
{
  int x, y;
};

static point *volatile kept;

int
main ()
{
  int *volatile numbers = new int[4]();
  numbers[3 + BAD] = 1; /* { dg-report "out-of-bounds" } */
  if (BAD)
    delete numbers; /* { dg-report "invalid-free" "'new..'" } */
  else
    delete[] numbers;

  point *volatile one = BAD ? new point : new point ();
  if (one->y) /* { dg-report "uninitialized" } */
    one->x = 0;
  if (BAD)
    std::free (one); /* { dg-report "invalid-free" "'free' of .*'new'" } */
  else
    delete one;

  point *volatile other = (point *)std::calloc (1, sizeof (point));
  if (BAD)
    {
      delete other; /* { dg-report "invalid-free" "'malloc'" } */
      other->x = 1; /* { dg-report "use-after-free" } */
    }
  else
    std::free (other);

  kept = new point (); /* { dg-report "leak" } */
  if (BAD)
    kept = nullptr;
}
