/* An access of each type is checked over all its bytes, and no more.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <stdatomic.h>

typedef int vector __attribute__ ((vector_size (16), aligned (1)));
struct __attribute__ ((packed)) packed
{
  char tag;
  long value;
};
struct bits
{
  unsigned low : 3, middle : 13, high : 8;
};
struct triple
{
  long a, b, c;
};
union either
{
  char small;
  long large;
};

static volatile long sink;

/* Zeros, and one too few if BAD.  */
static void *
block (size_t size)
{
  return memset (fresh (size - BAD), 0, size - BAD);
}

static __attribute__ ((noinline)) long
first (struct triple value)
{
  return value.a;
}

static __attribute__ ((noinline)) struct triple
make (void)
{
  return (struct triple){ 1, 2, 3 };
}

int
main (void)
{
  sink = *(_Bool *)block (1);                /* { dg-report "out-of-bounds" } */
  *(long double *)block (16) = 1;            /* { dg-report "out-of-bounds" } */
  *(__int128 *)block (16) = 1;               /* { dg-report "out-of-bounds" } */
  *(_Complex double *)block (16) = 1;        /* { dg-report "out-of-bounds" } */
  __imag__ *(_Complex float *)block (8) = 1; /* { dg-report "out-of-bounds" } */
  *(vector *)block (16) = (vector){ 1 };     /* { dg-report "out-of-bounds" } */
  (*(vector *)block (16))[3] = 1;            /* { dg-report "out-of-bounds" } */
  ((struct packed *)block (9))->value = 1;   /* { dg-report "out-of-bounds" } */
  ((struct bits *)block (3))->high = 1;      /* { dg-report "out-of-bounds" } */
  ((struct bits *)block (2))->middle = 1;    /* { dg-report "out-of-bounds" } */
  if (((struct bits *)block (1))->low == 3)  /* { dg-report "out-of-bounds" } */
    sink = 1;
  if (((struct bits *)block (2))->middle == 1) /* { dg-report "out-of-bounds" } */
    sink = 1;
  ((union either *)block (1))->small = 1;              /* { dg-report "out-of-bounds" } */
  struct triple copy = *(struct triple *)block (24);   /* { dg-report "out-of-bounds" } */
  *(struct triple *)block (24) = copy;                 /* { dg-report "out-of-bounds" } */
  *(struct triple *)block (24) = (struct triple){ 0 }; /* { dg-report "out-of-bounds" } */
  sink = first (*(struct triple *)block (24));         /* { dg-report "out-of-bounds" } */
  *(struct triple *)block (24) = make ();              /* { dg-report "out-of-bounds" } */

  *(atomic_int *)block (4) += 1;                 /* { dg-report "out-of-bounds" } */
  sink = atomic_load ((atomic_long *)block (8)); /* { dg-report "out-of-bounds" } */
  atomic_flag_clear ((atomic_flag *)block (1));  /* { dg-report "out-of-bounds" } */
  __sync_fetch_and_or ((short *)block (2), 1);   /* { dg-report "out-of-bounds" } */
  int word;
  memcpy (&word, block (4), sizeof word);                    /* { dg-report "out-of-bounds" } */
  sink = __builtin_add_overflow (sink, 1, (int *)block (4)); /* { dg-report "out-of-bounds" } */
}
