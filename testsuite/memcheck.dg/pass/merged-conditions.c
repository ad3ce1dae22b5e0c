/* With -O the front end merges the operands of && and ||.  One that the
   source skips may still be unset, or lie outside its block.  */
/* { dg-levels "-O0 -O1 -O2 -O3 -Os" } */

#include "libc/support/check.h"

struct header
{
  unsigned char kind, version;
  unsigned short a : 1, b : 7, c : 8;
  int length;
};

static void
test_scalars (int one, int zero)
{
  int unset;
  long *word = fresh (sizeof *word);
  _Bool flag;
  if (opaque (0))
    flag = unset = opaque (0);
  CHECK (one || unset);
  CHECK (one != 0 || unset != 0);
  CHECK (!(one == 0 && unset == 0));
  CHECK (!(zero && unset));
  CHECK (!(zero == -1 && unset == -1));
  CHECK (-one < 0 || unset < 0);
  CHECK (!(one < zero && unset < zero));
  CHECK (zero < one || unset < one);
  CHECK (one || flag);
  CHECK (zero ? unset : one);
  CHECK (opaque (one || unset));
  CHECK (!(zero && unset > 1 && unset < 5));
  *word = (*word | 1) & ~2L;
  CHECK ((*word & 1) || (*word & 4));
  CHECK (!((*word & 2) && (*word & 4)));
}

static void
test_members (const struct header *p, const struct header *q)
{
  CHECK (!(p->kind == 2 && p->version == 1));
  CHECK (p->kind || p->version);
  CHECK (!(p->kind == 2 && p->version == 1 && p->a && p->length == 3));
  CHECK (!(p->kind == q->kind && p->version == q->version));
  CHECK (p->kind != q->kind || p->b != q->b);
}

int
main (void)
{
  test_scalars (opaque (1), opaque (0));
  struct header *p = fresh (sizeof *p), *q = fresh (sizeof *q);
  p->kind = 1;
  q->kind = 2;
  test_members (p, q);
  test_members (exact (p, 1), exact (q, 1));
  p->c = 1;
  CHECK (p->c || p->b);
  CHECK (!(p->c == 2 && p->a == 1));
}
