/* Blocks that the library makes for the program are the program's to free.  */

#include "../../pass/libc/support/check.h"

static void
release (void *block)
{
  if (!BAD)
    free (block);
}

static __attribute__ ((noinline)) void
allocate (void)
{
  char *text = NULL;
  size_t size = 0;
  /* { dg-report "leak" "" .+1 } */
  release (strdup ("text"));
  /* { dg-report "leak" "" .+1 } */
  CHECK (getline (&text, &size, stdin) < 0);
  release (text);
  /* { dg-report "leak" "" .+1 } */
  CHECK (asprintf (&text, "%d", 1) == 1);
  release (text);
  /* { dg-report "leak" "" .+1 } */
  CHECK (sscanf ("word", "%ms", &text) == 1);
  release (text);
  /* { dg-report "leak" "" .+1 } */
  release (realpath ("/", NULL));
  FILE *stream = open_memstream (&text, &size);
  /* { dg-report "leak" "" .+1 } */
  fclose (stream);
  release (text);
}

int
main (void)
{
  allocate ();
}
