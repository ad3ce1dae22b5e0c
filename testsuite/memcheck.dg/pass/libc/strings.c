/* Functions on memory and strings touch no more than they must.  */

#include "support/check.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <wchar.h>

static void
stop_early (void)
{
  char *abc = exact ("abc", 3), *partly = fresh (8);
  memcpy (partly, "a,b", 3);
  CHECK (strncmp (abc, "abcd", 3) == 0 && strcmp (abc, "abd") < 0);
  CHECK (strcasecmp (abc, "ABX") < 0 && strncasecmp (abc, "ABC", 3) == 0);
  CHECK (strnlen (abc, 3) == 3 && memchr (abc, 'c', opaque (99)) == abc + 2);
  CHECK (strchr (abc, 'c') == abc + 2 && strstr (abc, "bc") == abc + 1);
  CHECK (strspn (abc, "ba") == 2 && strpbrk (abc, "xc") == abc + 2);
  CHECK (memcmp (partly, "a,c.....", 8) < 0 && strcspn (partly, ",") == 1);
  CHECK (memmem (partly, 8, ",b", 2) == partly + 1);
  CHECK (memccpy (fresh (2), abc, 'b', opaque (99)) != NULL);
  CHECK (atoi (exact ("12,", 3)) == 12);
  char *copy = strndup (abc, 3);
  CHECK (strcmp (copy, "abc") == 0);
  free (copy);
}

static void
copy (void)
{
  char *to = fresh (4), *volatile null = NULL, *volatile same = to;
  memcpy (null, null, opaque (0));
  memset (to + 4, 0, opaque (0));
  memcpy (to, same, opaque (4));
  CHECK (strcpy (to, STRING ("a" FILL))[1] == FILL_BYTE);
  CHECK (strcat (to, STRING (FILL))[2] == FILL_BYTE);
  CHECK (*strncpy (fresh (1), STRING (FILL "x"), 1) == FILL_BYTE);
  CHECK (strlen (strncat (strcpy (fresh (3), "a"), exact (FILL, 1), 1)) == 2);
  CHECK (((char *)memset (fresh (9), FILL_BYTE, opaque (9)))[8] == FILL_BYTE);
  CHECK (((char *)mempcpy (fresh (1), FILL, opaque (1)))[-1] == FILL_BYTE);
  CHECK (strxfrm (fresh (2), FILL, opaque (99)) == 1);
}

static void
split (void)
{
  char *rest, *text = STRING (",a,,b");
  CHECK (*strtok_r (text, ",", &rest) == 'a');
  CHECK (*strtok_r (NULL, ",", &rest) == 'b' && !strtok_r (NULL, ",", &rest));
  CHECK (*strtok (STRING ("a b"), " ") == 'a' && *strtok (NULL, " ") == 'b');
  rest = (char *)"constant";
  CHECK (*strsep (&rest, ",") == 'c' && !strsep (&rest, ","));

  CHECK (strtoimax (" 0x1fz", &rest, 0) == 31 && *rest == 'z');
  CHECK (strtod ("1e+", &rest) == 1 && *rest == 'e');
  CHECK (strtol ("  ", &rest, 10) == 0 && *rest == ' ');
  int exponent;
  frexp (ldexp (1, (int)opaque (156)), &exponent);
  CHECK (exponent == 0x9d);
}

static void
wide (void)
{
  wchar_t *text = wcscpy (fresh (3 * sizeof *text), L"\x9d"), *rest;
  CHECK (wcslen (wcscat (text, L",")) == 2 && text[0] == 0x9d);
  CHECK (wcschr (text, L',') == text + 1 && wcsstr (text, L",") == text + 1);
  CHECK (wcstok (text, L",", &rest) == text && wcscmp (text, L"\x9d") == 0);
  CHECK (wmemchr (text, 0, opaque (99)) == text + 1);

  CHECK (setlocale (LC_CTYPE, "C.UTF-8"));
  char *bytes = fresh (3);
  CHECK (wcstombs (bytes, text, opaque (99)) == 2 && bytes[1] == FILL_BYTE);
  wchar_t *back = fresh (2 * sizeof *back);
  CHECK (mbstowcs (back, bytes, opaque (99)) == 1 && *back == 0x9d);
  mbstate_t state = { 0 };
  wchar_t one;
  CHECK (mbrtowc (&one, exact (bytes, 2), 6, &state) == 2 && one == 0x9d);
  CHECK (snprintf (NULL, 0, "%.2ls", (wchar_t *)exact (text, sizeof one)) == 2);
}

int
main (void)
{
  stop_early ();
  copy ();
  split ();
  wide ();
}
