/* The verdicts are the same with and without contracts-only.
   { dg-options "-fplugin-arg-memcheck-contracts-only" }
   { dg-modes native }
   { dg-additional-sources "support/other.c" } */

#include "support/flows.h"

int
main (void)
{
  char *p = try_flows ();
  //@ assert \valid (p + 1 + BAD);
  /* { dg-report "contract" "offset 2 of a block of 2" .-1 } */
}
