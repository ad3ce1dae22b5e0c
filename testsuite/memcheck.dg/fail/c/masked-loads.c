/* A test of some bits of a word in memory needs only those to be set.  */
/* { dg-memcheck-options "halt=0" } */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (void)
{
  unsigned *volatile word = malloc (sizeof *word);
  memset (word, 1, BAD ? 2 : 4);
  if (*word & 0x101)
    puts ("low");
  if (*word & 0x10000) /* { dg-report "uninitialized" } */
    puts ("third byte");
  if (*word & 0x80000002) /* { dg-report "uninitialized" } */
    puts ("both ends");
  free (word);
  return 0;
}
