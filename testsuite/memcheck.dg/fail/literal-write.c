/* A write into a string literal.  */
/* { dg-like-unchecked } */

#include <stdio.h>

int
main (void)
{
  char copy[] = "word", *volatile word = BAD ? "word" : copy;
  word[0] = 'W'; /* { dg-report "read-only" } */
  puts (word);
}
