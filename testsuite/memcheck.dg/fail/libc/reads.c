/* Reads that leave their block.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <unistd.h>
#include <wchar.h>

static volatile size_t sink;

int
main (void)
{
  char *abc = exact ("abc", 3 + !BAD), to[16];
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = strlen (abc);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = strcmp (abc, "abc");
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = strncasecmp (abc, "ABCD", 4);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = !strchr (abc, 'x');
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = !strstr (abc, "cd");
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = strspn (abc, "abc");
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = !memchr (abc, 'x', opaque (4));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = memcmp (abc, "xbcd", opaque (4));
  /* { dg-report "out-of-bounds" "" .+1 } */
  memcpy (to, abc, opaque (4));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = snprintf (to, sizeof to, "%2$.*1$s", 4, abc);
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = write (-1, abc, opaque (4));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = atoi (exact ("12", 2 + !BAD));
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = wcslen (exact (L"a", 7 + !BAD));

  size_t (*volatile measure) (const char *) = strlen;
  /* { dg-report "out-of-bounds" "" .+1 } */
  sink = measure (abc);
}
