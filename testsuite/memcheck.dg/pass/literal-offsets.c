/* An initializer may point into a literal, and be folded into its uses.  */

#include "libc/support/check.h"

static const char *const tails[] = { &"foo"[1], "foo" + 2 };
static const struct
{
  const char *text;
} entry = { "bar" + 1 };

int
main (void)
{
  CHECK (strcmp (tails[0], "oo") == 0 && tails[1][-2] == 'f');
  CHECK (*tails[opaque (1)] == 'o' && strlen (entry.text) == 2);
}
