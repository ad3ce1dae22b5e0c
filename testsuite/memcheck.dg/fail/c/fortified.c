/* _FORTIFY_SOURCE changes neither a verdict nor its place.  */
/* { dg-memcheck-options "halt=0" } */
/* { dg-options "-D_FORTIFY_SOURCE=2" } */
/* { dg-levels "-O1 -O2" } */

#include "../../pass/libc/support/check.h"

static volatile long sink;

int
main (void)
{
  struct
  {
    char name[4];
    int end;
  } record;
  char *heap = fresh (4);
  memcpy (heap, "abcdefgh", opaque (4 + BAD)); /* { dg-report "out-of-bounds" } */
  strcpy (heap, BAD ? "abcd" : "abc");         /* { dg-report "out-of-bounds" } */
  sprintf (heap, "%d", BAD ? 1000 : 100);      /* { dg-report "out-of-bounds" } */
  memset (record.name, 0, opaque (4 + BAD));   /* { dg-report "out-of-bounds" "name" } */
  strncpy (heap, "a", 4 + BAD);                /* { dg-report "out-of-bounds" } */
  char *unset = fresh (4);
  memmove (heap, BAD ? unset : "abc", 4);
  sink = snprintf (NULL, 0, "%.4s", heap); /* { dg-report "uninitialized" } */
}
