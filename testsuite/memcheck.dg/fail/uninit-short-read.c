/* read fills less than the caller goes on to use.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <unistd.h>

int
main (void)
{
  int ends[2];
  char header[8];
  if (pipe (ends) || write (ends[1], "abcdefgh", BAD ? 3 : 8) < 0)
    return 1;
  if (read (ends[0], header, sizeof header) < 0)
    return 1;
  if (header[5] == 'f') /* { dg-report "uninitialized" } */
    puts ("match");
}
