/* A stream is used after fclose.  */

#include <stdio.h>

int
main (void)
{
  FILE *stream = tmpfile ();
  if (BAD)
    fclose (stream);
  /* { dg-report "use-after-free" "" .+1 } */
  fprintf (stream, "%d", 1);
  fclose (stream);
}
