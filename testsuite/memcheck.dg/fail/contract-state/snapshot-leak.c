/* A snapshot, even one that a jump has abandoned, is no leak and hides none.
   Nor is a large integer.  */

#include <setjmp.h>
#include <stdlib.h>

static jmp_buf escape;

//@ ensures \forall integer i; 0 <= i < 2 ==> a[i] == \old (a[i]);
static void
leave (char **a)
{
  if (!BAD)
    free (a[0]);
  a[0] = NULL;
  longjmp (escape, 1);
}

static __attribute__ ((noinline)) void
fill (char **a)
{
  a[0] = malloc (5); /* { dg-report "leak" "5 bytes" } */
}

int
main (int argc, char **argv)
{
  static char *blocks[2];
  fill (blocks);
  if (!setjmp (escape))
    leave (blocks);
  //@ assert (argc << 300) / (argc << 299) == 2;
}
