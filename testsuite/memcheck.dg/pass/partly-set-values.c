/* Only the bits that decide something have to be set.  */
/* { dg-options "-Wall -Wextra" } */

#include "libc/support/check.h"

typedef int vector __attribute__ ((vector_size (16)));
struct flags
{
  unsigned a : 1, b : 2, c : 5;
  char d, e;
};
struct option
{
  char present, value;
};

#define UNSET(type) (*(type *)fresh (sizeof (type)))

static __attribute__ ((noinline)) int
holds (const struct option *option, int value)
{
  return option->present && option->value == value;
}

static __attribute__ ((noinline)) int
both (const struct flags *flags)
{
  if (flags->a == 1 && flags->b == 2)
    return 1;
  if (flags->d == 1 && flags->e == 2)
    return 2;
  return 0;
}

static __attribute__ ((noinline)) int
guarded (int known)
{
  int value;
  if (known)
    value = opaque (3);
  if (known && value == 3)
    return 1;
  if (!known || value > 2)
    return 2;
  return known && value;
}

int
main (void)
{
  unsigned x = UNSET (unsigned);
  x &= 0xff;
  CHECK (!(x & ~0xff));
  unsigned char byte = UNSET (unsigned char);
  byte |= 0x80;
  CHECK (byte & 0x80);
  unsigned *word = &UNSET (unsigned);
  *word |= 4;
  *word &= ~1u;
  CHECK ((*word & 5) == 4);
  CHECK ((*word >> 2) & 1);
  CHECK (*word % 2 == 0);
  unsigned long shifted = UNSET (unsigned long);
  for (int i = 0; i < 8; i++)
    shifted = shifted << 8 | 1;
  CHECK (shifted == 0x0101010101010101);

  struct option *option = &UNSET (struct option);
  option->present = 0;
  CHECK (!holds (option, 1));
  struct flags *flags = &UNSET (struct flags);
  flags->a = flags->d = 0;
  CHECK (!both (flags));
  CHECK (guarded (opaque (0)) == 2);

  vector lanes = UNSET (vector);
  lanes[0] = 1;
  lanes[opaque (1)] = 2;
  CHECK (lanes[0] + lanes[1] == 3);
  vector *half = &UNSET (vector);
  (*half)[0] = 1;
  vector doubled = *half + *half;
  CHECK (doubled[0] == 2);
  _Complex double point;
  __real__ point = 1;
  CHECK (__real__ point == 1);
  __imag__ point = 2;
  UNSET (_Complex double) = point;
  CHECK (point != 0);
  unsigned __int128 *wide = &UNSET (unsigned __int128);
  *(unsigned long *)wide = 5;
  CHECK ((unsigned long)*wide == 5);
  CHECK ((*wide & 0xff) == 5);
}
