/* fread is given more room than there is.  */
/* { dg-like-unchecked } */

#include <stdio.h>
#include <stdlib.h>

int
main (void)
{
  FILE *file = tmpfile ();
  fputs ("a line that is longer than sixteen bytes", file);
  rewind (file);
  char *volatile buffer = malloc (16);
  printf ("%zu\n", fread (buffer, 1, 16 + 8 * BAD, file)); /* { dg-report "out-of-bounds" } */
  free (buffer);
  fclose (file);
}
