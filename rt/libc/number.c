/* Between text and numbers.  */

#include <ctype.h>
#include <locale.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

#include "libc/wrapper.h"

/* Only the library knows where a number ends, so the range is stated after
   the call.  The first character is checked before it.  */
static void
will_parse (struct mc_libc_call *call, const void *text, void **end_out,
            size_t unit)
{
  mc_readable (call, text, unit);
  MC_FILLS (end_out);
}

/* The character that ends a number is used too.  END is null if the library
   refused the base and read nothing.  */
static void
has_parsed (const struct mc_libc_call *call, const char *text, char *end,
            void **end_out, size_t unit)
{
  if (!end)
    return;
  size_t size = end - text;
  if (size == 0)
    {
      size_t room = mc_readable (call, text, MC_NO_LIMIT);
      while (size + unit <= room
             && (unit == 1 ? isspace ((unsigned char)text[size])
                           : iswspace (*(const wchar_t *)(text + size))))
        size += unit;
    }
  mc_uses (call, text, size + unit);
  if (end_out)
    *end_out = end;
  mc_has_filled (call);
}

/* The parameters after the end pointer, each with a comma before it, are in
   MORE.  */
#define PARSE(type, name, unit, more, more_arguments) \
  MC_WRAP_THEN (has_parsed (call, text, end, end_out, unit), type, name, \
                (const void *text, void **end_out MC_LIST more), \
                (text, (void **)&end MC_LIST more_arguments), \
                will_parse (call, text, end_out, unit); \
                void *end = NULL)

/* Every integer type here has 64 bits.  */
#define INTEGER(name, unit) PARSE (long, name, unit, (, int base), (, base))
#define INTEGERS(prefix, unit) \
  INTEGER (prefix##tol, unit) \
  INTEGER (prefix##toul, unit) \
  INTEGER (prefix##toll, unit) \
  INTEGER (prefix##toull, unit) \
  INTEGER (prefix##toimax, unit) \
  INTEGER (prefix##toumax, unit)
#define FLOATS(prefix, unit) \
  PARSE (float, prefix##tof, unit, (), ()) \
  PARSE (double, prefix##tod, unit, (), ()) \
  PARSE (long double, prefix##told, unit, (), ()) \
  PARSE (double, prefix##tod_l, unit, (, locale_t locale), (, locale))

INTEGERS (str, 1)
INTEGERS (wcs, MC_WIDE)
#if __GLIBC_PREREQ(2, 38)
INTEGERS (__isoc23_str, 1)
INTEGERS (__isoc23_wcs, MC_WIDE)
#endif
FLOATS (str, 1)
FLOATS (wcs, MC_WIDE)

/* These are defined as the functions above with no end pointer.  */
#define PARSE_SIMPLY(type, name, expression) \
  MC_WRAPPER (type, name, (const char *text)) \
  { \
    MC_BEGIN (name); \
    void *end = NULL; \
    will_parse (call, text, NULL, 1); \
    type result = (type)(expression); \
    has_parsed (call, text, end, NULL, 1); \
    return result; \
  }

PARSE_SIMPLY (int, atoi, MC_REAL (strtol) (text, &end, 10))
PARSE_SIMPLY (long, atol, MC_REAL (strtol) (text, &end, 10))
PARSE_SIMPLY (long long, atoll, MC_REAL (strtol) (text, &end, 10))
PARSE_SIMPLY (double, atof, MC_REAL (strtod) (text, &end))

/* Taking numbers apart.  libm's other functions with a result behind a
   pointer are not wrapped, since the runtime does not link with it.  */

#define SPLIT(type, name, part_type) \
  MC_WRAP (type, name, (type value, part_type * part), (value, part), \
           MC_FILLS (part))

SPLIT (float, frexpf, int)
SPLIT (double, frexp, int)
SPLIT (long double, frexpl, int)
SPLIT (float, modff, float)
SPLIT (double, modf, double)
SPLIT (long double, modfl, long double)

MC_WRAP (int, rand_r, (unsigned *seed), (seed), MC_UPDATES (seed))
