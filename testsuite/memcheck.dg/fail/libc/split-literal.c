/* strtok would end a token inside a string literal.  */

#include <string.h>

int
main (void)
{
  char copy[] = "a b", *volatile text = BAD ? "a b" : copy;
  return !strtok (text, " "); /* { dg-report "read-only" "strtok" } */
}
