/* The printf and scanf families do what they did, and set what they write.  */
/* { dg-like-unchecked } */

#include "support/check.h"

#include <errno.h>
#include <wchar.h>

static void
print (void)
{
  char *abc = exact ("abc", 3), *volatile null = NULL, *text = fresh (4);
  int *count = fresh (sizeof *count);
  printf ("%.3s %.*s %.0s %s\n", abc, 2, abc, abc + 3, null);
  printf ("%3$.*1$s %2$Lf %4$g\n", 3, 1.5L, abc, 2.5);
  printf ("%d%d%d%d%d%d%f%Lf%.3s\n", 1, 2, 3, 4, 5, 6, 7.0, 8.0L, abc);
  CHECK (snprintf (NULL, 0, "%157d%n", 0, count) == 0x9d && *count == 0x9d);
  CHECK (snprintf (text, opaque (99), "a%s", FILL) == 2 && text[1] == FILL_BYTE);
  CHECK (snprintf (text, opaque (4), "%d", 123456) == 6 && puts (text) >= 0);
  CHECK (sprintf (text + 2, "%.1s", text) == 1 && puts (text) >= 0);
  errno = ENOENT;
  CHECK (asprintf (&text, "%m") > 0 && errno == ENOENT && puts (text) >= 0);
  free (text);

  wchar_t *wide = fresh (3 * sizeof *wide);
  CHECK (swprintf (wide, opaque (99), L"%lc%.1s", 0x9d, abc) == 2);
  CHECK (wcscmp (wide, L"\x9d"
                       L"a")
         == 0);
}

static void
scan (void)
{
  int number, *count = fresh (sizeof *count), unreached = 7;
  char *word = fresh (3), *letter = fresh (1), *block;
  CHECK (sscanf ("9d9d9d9d a" FILL " " FILL, "%x %s %c%n!%n",
                 (unsigned *)&number, word, letter, count, &unreached)
         == 3);
  CHECK (number == FILL_INT && word[1] == FILL_BYTE && *letter == FILL_BYTE);
  CHECK (*count == 13 && unreached == 7);
  CHECK (sscanf ("ab,5", "%2$99[^,],%1$d", &number, word) == 2 && number == 5);
  CHECK (sscanf ("", "%s", word) == EOF && sscanf ("1", "%[a]", word) == 0);
  CHECK (strcmp (word, "ab") == 0);
  CHECK (sscanf ("x long", "%*s%ms", &block) == 1 && puts (block) >= 0);
  free (block);

  wchar_t *wide = fresh (2 * sizeof *wide);
  CHECK (swscanf (L"\x9d z", L"%ls%s", wide, word) == 2 && *wide == 0x9d);

  FILE *stream = fmemopen (exact ("a\0" FILL " b", 5), 5, "r");
  word = fresh (4);
  CHECK (fscanf (stream, "%s", word) == 1 && word[2] == FILL_BYTE);
  fclose (stream);
}

int
main (void)
{
  print ();
  scan ();
}
