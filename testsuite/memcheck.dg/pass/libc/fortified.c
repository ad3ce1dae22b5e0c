/* The forms for _FORTIFY_SOURCE set what they write, too.  */
/* { dg-options "-D_FORTIFY_SOURCE=2" } */
/* { dg-levels "-O2" } */

#include "support/check.h"

#include <unistd.h>

int
main (void)
{
  char a[4], b[4], c[4], d[4], e[4], f[4], g[4];
  const char *fill = STRING (FILL);
  memcpy (a, fill, opaque (1));
  strcpy (b, fill);
  sprintf (c, "%s%d", fill, 1);
  snprintf (d, opaque (4), "%s%d", fill, 12345);
  FILE *stream = tmpfile ();
  fprintf (stream, "%s\n%s", fill, fill);
  rewind (stream);
  CHECK (fgets (e, (int)opaque (4), stream));
  CHECK (fread (f, 1, opaque (4), stream) == 1);
  CHECK (pread (fileno (stream), g, opaque (4), 0) == 3);
  fclose (stream);
  CHECK (*a == *b && *b == *c && *c == *d && *d == *e && *e == *f && *f == *g);
}
