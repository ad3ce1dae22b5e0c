/* Storage orders, sizes that vary, and initializers with addresses.  */
/* { dg-options "-Wno-scalar-storage-order" } */

#include "../libc/support/check.h"

#include <stdarg.h>

struct __attribute__ ((packed, scalar_storage_order ("big-endian"))) wire
{
  unsigned version : 3;
  int delta : 13;
  unsigned short ports[2];
  float ratio;
  _Complex short point;
};

static const unsigned char wire_bytes[] = { 0xbf, 0xfe, 1, 2, 3, 4, 0x3f, 0x80, 0, 0, 0, 5, 0, 6 };
static struct wire fixed = { 5, -2, { 0x102, 0x304 }, 1, 5 + 6i };

static void
storage_order (void)
{
  struct wire built = { opaque (5), -(int)opaque (2), { 0x102, 0x304 }, opaque (1), 5 + 6i };
  CHECK (memcmp (&fixed, wire_bytes, sizeof fixed) == 0);
  CHECK (memcmp (&built, wire_bytes, sizeof built) == 0);
  CHECK (fixed.version == 5 && fixed.delta == -2 && fixed.ports[opaque (1)] == 0x304);
  CHECK (fixed.ratio == 1 && __imag__ fixed.point == 6);
}

static void
variable_sizes (size_t n)
{
  struct row
  {
    char cells[n];
    long last;
  } first, second;
  struct row next (struct row given)
  {
    given.last++;
    return given;
  }
  long last_of (int count, ...)
  {
    va_list list;
    va_start (list, count);
    struct row given;
    given = va_arg (list, struct row);
    va_end (list);
    return given.last;
  }
  memset (&first, 0, sizeof first);
  first.cells[n - 1] = 7;
  second = next (first);
  CHECK (second.last == 1 && second.cells[n - 1] == 7 && first.last == 0);
  CHECK (last_of (1, second) == 1);
}

static int numbers[6] = { [1 ... 3] = 4, [5] = 9 };
extern int same_numbers[6] __attribute__ ((alias ("numbers")));
static int absent (void) __attribute__ ((weakref ("no_such_function")));
static struct
{
  __int128 wide : 100;
  const char *text;
  int *inner, *unnamed;
  short rest[];
} table = { -3, "abc" + 1, &numbers[5], (int[]){ 1, 2 } + 1, { 7, 8 } };

static int
label_differences (size_t which)
{
  static const int distances[] = { 0, &&second - &&first };
  goto *(&&first + distances[which]);
first:
  return 1;
second:
  return 2;
}

static double
old_style (letter, real)
char letter;
float real;
{
  return letter + real;
}

int
main (void)
{
  storage_order ();
  variable_sizes (opaque (11));
  CHECK (same_numbers[3] == 4 && same_numbers[4] == 0 && !absent);
  CHECK (table.wide == -3 && *table.text == 'b' && *table.inner == 9);
  CHECK (*table.unnamed == 2 && table.rest[opaque (1)] == 8);
  CHECK (label_differences (0) == 1 && label_differences (1) == 2);
  CHECK (old_style (0x101, 0.5) == 1.5);
}
