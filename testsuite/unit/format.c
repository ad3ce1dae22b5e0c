/* The parsers of printf and scanf formats.  */

#include "libc/format.h"

#include <printf.h>
#include <wchar.h>

#include "outcome.h"

typedef bool parser (struct mc_format *, struct mc_conversion *);

/* A word for each conversion: its kind, size and argument, and then what else
   it has.  */
static const char *
describe (parser *next, struct mc_format format)
{
  static const char kinds[] = {
    [MC_FORMAT_INTEGER] = 'i', [MC_FORMAT_FLOAT] = 'f',
    [MC_FORMAT_STRING] = 's',  [MC_FORMAT_CHARACTERS] = 'c',
    [MC_FORMAT_COUNT] = 'n',
  };
  char *end = run_output;
  struct mc_conversion c;
  while (next (&format, &c))
    {
      if (c.kind == MC_FORMAT_NO_ARGUMENT)
        end = stpcpy (end, " -");
      else
        end += sprintf (end, " %c%zu@%d", kinds[c.kind], c.size, c.argument);
      if (c.width != MC_FORMAT_NONE)
        end += sprintf (end, "w%d", c.width);
      if (c.width_argument != MC_FORMAT_NONE)
        end += sprintf (end, "w@%d", c.width_argument);
      if (c.precision != MC_FORMAT_NONE)
        end += sprintf (end, "p%d", c.precision);
      if (c.precision_argument != MC_FORMAT_NONE)
        end += sprintf (end, "p@%d", c.precision_argument);
      if (c.allocates)
        end = stpcpy (end, "m");
    }
  *end = '\0';
  return run_output + (end > run_output);
}

static bool
parses (parser *next, const char *text, const wchar_t *wide, bool a_allocates,
        const char *expected)
{
  struct mc_format narrow_format
      = { .text = text, .unit = 1, .a_allocates = a_allocates };
  struct mc_format wide_format
      = { .text = wide, .unit = sizeof *wide, .a_allocates = a_allocates };
  return strcmp (describe (next, narrow_format), expected) == 0
         && strcmp (describe (next, wide_format), expected) == 0;
}

#define PRINTF(text, expected) \
  EXPECT (parses (mc_next_printf_conversion, text, L"" text, false, expected))
#define SCANF(text, expected) \
  EXPECT (parses (mc_next_scanf_conversion, text, L"" text, false, expected))
#define OLD_SCANF(text, expected) \
  EXPECT (parses (mc_next_scanf_conversion, text, L"" text, true, expected))

#define PICK(words) (words)[random () % (sizeof (words) / sizeof *(words))]

/* glibc says how it takes the arguments of any format.  */
static void
agrees_with_glibc (void)
{
  static const char *const flags[] = { "", "", "-", "0", "+ #", "'", "I" };
  static const char *const widths[] = { "", "", "7", "120", "*" };
  static const char *const precisions[] = { "", "", ".", ".3", ".*" };
  static const char *const letters[]
      = { "d",  "hhi", "hu", "lx", "llo", "zX", "jd", "td", "qd", "f", "lg",
          "Le", "a",   "s",  "ls", "S",   "c",  "lc", "p",  "n",  "m", "%" };
  char text[256], *end = text;
  for (int i = random () % 8; i >= 0; i--)
    end += sprintf (end, "x%%%s%s%s%s", PICK (flags), PICK (widths),
                    PICK (precisions), PICK (letters));
  strcpy (run_output, text);

  int types[32];
  size_t count = parse_printf_format (text, 32, types);
  struct mc_format format = { .text = text, .unit = 1 };
  struct mc_conversion c;
  while (mc_next_printf_conversion (&format, &c))
    if (c.kind != MC_FORMAT_NO_ARGUMENT)
      {
        int type = types[c.argument];
        EXPECT ((c.kind == MC_FORMAT_COUNT) == !!(type & PA_FLAG_PTR));
        EXPECT ((c.kind == MC_FORMAT_STRING)
                == (type == PA_STRING || type == PA_WSTRING));
        EXPECT ((c.kind == MC_FORMAT_FLOAT)
                == ((type & ~PA_FLAG_MASK) == PA_DOUBLE));
        EXPECT ((c.size == sizeof (long double))
                == (type == (PA_DOUBLE | PA_FLAG_LONG_DOUBLE)));
      }
  EXPECT (text + format.index == end);
  EXPECT ((size_t)format.next_argument == count);
}

int
main (void)
{
  PRINTF ("", "");
  PRINTF ("a%db%%%m%s", "i4@0 - - s1@1");
  PRINTF ("%hhn%hn%n%ln%lln%zn", "n1@0 n2@1 n4@2 n8@3 n8@4 n8@5");
  PRINTF ("%f%lf%Lf%llg", "f8@0 f8@1 f16@2 f16@3");
  PRINTF ("%-*.3s%.s%08.*ls", "s1@1w@0p3 s1@2p0 s4@4w8p@3");
  PRINTF ("%3$*1$.*2$s%1$d", "s1@2w@0p@1 i4@0");
  PRINTF ("%.99999999999999999999s", "s1@0p2147483647");
  PRINTF ("%d%Y%s", "i4@0");
  PRINTF ("%d%", "i4@0");
  PRINTF ("%5.l", "");

  SCANF ("%d %*d %hhu %zx %p", "i4@0 - i1@1 i8@2 i8@3");
  SCANF ("%f%lf%Lf", "f4@0 f8@1 f16@2");
  SCANF ("%9s%3c%lc%n%%", "s1@0w9 c1@1w3 c4@2 n4@3 -");
  SCANF ("%[]%d]%[^]%d]%l[a]%d", "s1@0 s1@1 s4@2 i4@3");
  SCANF ("%ms%5mls%m[a]%*ms", "s1@0m s4@1w5m s1@2m -");
  SCANF ("%2$d%1$10s", "i4@1 s1@0w10");
  SCANF ("%as", "f4@0");
  OLD_SCANF ("%as%a[b]%a%d", "s1@0m s1@1m f4@2 i4@3");
  SCANF ("%d%[abc", "i4@0");

  srandom (1);
  for (int i = 0; i < 5000; i++)
    agrees_with_glibc ();
}
