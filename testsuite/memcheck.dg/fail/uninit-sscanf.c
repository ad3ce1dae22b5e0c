/* sscanf converts fewer fields than the caller assumes.  */
/* { dg-like-unchecked } */

#include <stdio.h>

int
main (void)
{
  int width, height;
  sscanf (BAD ? "3x" : "3x4", "%dx%d", &width, &height);
  if (height > 0) /* { dg-report "uninitialized" } */
    puts ("tall");
}
