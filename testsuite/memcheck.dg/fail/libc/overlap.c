/* Copies whose source and destination overlap.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <wchar.h>

int
main (void)
{
  char *text = calloc (16, sizeof (wchar_t));
  /* { dg-report "overlap" "" .+1 } */
  memcpy (text + 4 - BAD, text, opaque (4));
  /* { dg-report "overlap" "" .+1 } */
  wmemcpy ((wchar_t *)text + 2 - BAD, (wchar_t *)text, 2);
  /* { dg-report "overlap" "" .+1 } */
  strcpy (text + 4 - BAD, strcpy (text, "abc"));
  /* { dg-report "overlap" "" .+1 } */
  strncpy (text + 2 - BAD, strcpy (text, "abc"), 2);
  strcpy (text, "a");
  /* { dg-report "overlap" "" .+1 } */
  strncat (text, strcpy (text + 3 - BAD, "b"), 1);
  /* { dg-report "overlap" "" .+1 } */
  snprintf (text + 4 - BAD, 2, "-%s", strcpy (text, "abc"));
  free (text);
}
