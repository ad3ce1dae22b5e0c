/* memcpy between ranges that overlap.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <string.h>

int
main (int argc, char **argv)
{
  char text[64] = "abcdefghijklmnop";
  memcpy (text + (BAD ? 4 : 32), text, 15 + argc); /* { dg-report "overlap" } */
  puts (text);
}
