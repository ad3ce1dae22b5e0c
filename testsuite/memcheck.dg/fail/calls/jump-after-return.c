/* The frame that lies where the old one did is not the same.  */
/* { dg-modes "interpret" } */

#include <setjmp.h>

static jmp_buf buffer;

static void
visit (int sets, int jumps)
{
  if (sets && setjmp (buffer))
    return;
  if (jumps)
    longjmp (buffer, 1); /* { dg-report "use-after-scope" "has returned" } */
}

int
main (void)
{
  visit (1, 0);
  visit (!BAD, 1);
}
