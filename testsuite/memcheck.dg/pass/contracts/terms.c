/* Each kind of term, with no warning and no report.  */
/* { dg-options "-Wall -Wextra -Werror -fplugin-arg-memcheck-strict" } */

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

typedef unsigned char byte;
enum color
{
  RED = -1,
  GREEN
};
struct point
{
  short x;
  double y;
  bool shown;
};

/*@ logic integer factorial (integer n) = n <= 1 ? 1 : n * factorial (n - 1); */

int
main (void)
{
  long least = LONG_MIN, minus = -1;
  unsigned long most = ULONG_MAX;
  /*@ assert least / minus == -least && least % minus == 0; */
  /*@ assert -7 / 2 == -3 && -7 % 2 == minus && minus << 70 < least; */
  /*@ assert (most + 1) >> 64 == 1 && (minus & most) == most; */
  /*@ assert (byte)(most * most * most) == 255 && (int)most == -1; */
  /*@ assert factorial (30) / factorial (28) == 30 * 29; */
  /*@ assert \product (1, 30, \lambda integer k; k) == factorial (30); */
  /*@ assert \numof (0, 9, \lambda integer k; k % 3 == 0) == 4; */
  /*@ assert \let twice = 2 * most; twice - most == most; */
  /*@ assert (minus < 0 <==> most > 0) && RED < GREEN; */

  struct point points[2] = { { 1, 0.5, true }, { -2, 2.5, false } };
  /*@ assert points[0].y + points[1].y == 3 && (int)points[1].y == 2; */
  /*@ assert \exists integer i; 0 <= i < 2 && !points[i].shown; */
  /*@ assert ∀ ℤ i; 0 ≤ i < 2 ⇒ points[i].x ≠ 0; */
  /*@ assert sizeof (struct point) * 2 == \block_length (&points[1]); */

  int length = 3, varying[length];
  varying[0] = errno = 4;
  /*@ assert varying[0] == errno && !\valid (&varying[length]); */
  /*@ assert &varying[0] + 100 > &varying[0] && !\initialized (&varying[1]); */

  int *gone = malloc (sizeof *gone);
  free (gone);
  /*@ assert \dangling (&gone) && !\valid (gone) && gone != \null; */
  return least - minus + most + points[0].x + varying[0] == 0;
}
