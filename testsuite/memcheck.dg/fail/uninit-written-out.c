/* Unset bytes are written to a file descriptor.  */
/* { dg-like-unchecked } */

#include <string.h>
#include <unistd.h>

int
main (void)
{
  int ends[2];
  char record[16];
  memset (record, 'a', BAD ? 10 : 16);
  if (pipe (ends))
    return 1;
  return write (ends[1], record, sizeof record) < 0; /* { dg-report "uninitialized" } */
}
