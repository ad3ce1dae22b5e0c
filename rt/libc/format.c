/* Parsing the formats of printf and scanf.  */

#include "libc/format.h"

#include <limits.h>

static inline int
peek (const struct mc_format *format)
{
  if (format->unit == 1)
    return ((const unsigned char *)format->text)[format->index];
  return ((const wchar_t *)format->text)[format->index];
}

static inline bool
accept (struct mc_format *format, int character)
{
  if (peek (format) != character)
    return false;
  format->index++;
  return true;
}

/* Move past the next CHARACTER, if there is one.  */
static bool
skip_past (struct mc_format *format, int character)
{
  while (peek (format) != 0 && peek (format) != character)
    format->index++;
  return accept (format, character);
}

/* MC_FORMAT_NONE if there is no digit.  Stays at INT_MAX if it gets there.  */
static int
parse_number (struct mc_format *format)
{
  int number = MC_FORMAT_NONE;
  for (; peek (format) >= '0' && peek (format) <= '9'; format->index++)
    {
      long next = (number < 0 ? 0 : 10L * number) + peek (format) - '0';
      number = next < INT_MAX ? (int)next : INT_MAX;
    }
  return number;
}

/* The argument that `N$' names, or MC_FORMAT_NONE.  */
static int
parse_position (struct mc_format *format)
{
  size_t start = format->index;
  int number = parse_number (format);
  if (number > 0 && accept (format, '$'))
    return number - 1;
  format->index = start;
  return MC_FORMAT_NONE;
}

static int
take_argument (struct mc_format *format, int position)
{
  return position != MC_FORMAT_NONE ? position : format->next_argument++;
}

/* What a length modifier makes of each kind of conversion.  */
struct sizes
{
  size_t integer;
  size_t floating;
  size_t character;
};

/* PLAIN_FLOAT is the size of a floating number with no modifier.  */
static struct sizes
parse_length (struct mc_format *format, size_t plain_float)
{
  static const struct sizes longest
      = { sizeof (long long), sizeof (long double), sizeof (wchar_t) };
  static const struct sizes longer
      = { sizeof (long), sizeof (double), sizeof (wchar_t) };
  struct sizes sizes = { sizeof (int), plain_float, 1 };

  if (accept (format, 'h'))
    sizes.integer = accept (format, 'h') ? 1 : sizeof (short);
  else if (accept (format, 'l'))
    sizes = accept (format, 'l') ? longest : longer;
  else if (accept (format, 'L') || accept (format, 'q'))
    sizes = longest;
  else if (accept (format, 'j') || accept (format, 'z') || accept (format, 'Z')
           || accept (format, 't'))
    sizes = longer;
  else if (accept (format, 'w'))
    {
      bool is_fast = accept (format, 'f');
      int bits = parse_number (format);
      sizes.integer = bits == 8 ? 1 : is_fast || bits > 32 ? 8 : bits / 8;
    }
  return sizes;
}

static bool
set_kind (struct mc_conversion *conversion, enum mc_format_kind kind,
          size_t size)
{
  conversion->kind = kind;
  conversion->size = size;
  return true;
}

/* The letters that printf and scanf share.  */
static bool
parse_letter (struct mc_format *format, struct sizes sizes,
              struct mc_conversion *conversion)
{
  int letter = peek (format);
  if (letter != 0)
    format->index++;
  switch (letter)
    {
    case 'd':
    case 'i':
    case 'o':
    case 'u':
    case 'x':
    case 'X':
    case 'b':
    case 'B':
      return set_kind (conversion, MC_FORMAT_INTEGER, sizes.integer);
    case 'p':
      return set_kind (conversion, MC_FORMAT_INTEGER, sizeof (void *));
    case 'a':
    case 'A':
    case 'e':
    case 'E':
    case 'f':
    case 'F':
    case 'g':
    case 'G':
      return set_kind (conversion, MC_FORMAT_FLOAT, sizes.floating);
    case 's':
      return set_kind (conversion, MC_FORMAT_STRING, sizes.character);
    case 'S':
      return set_kind (conversion, MC_FORMAT_STRING, sizeof (wchar_t));
    case 'c':
      return set_kind (conversion, MC_FORMAT_CHARACTERS, sizes.character);
    case 'C':
      return set_kind (conversion, MC_FORMAT_CHARACTERS, sizeof (wchar_t));
    case 'n':
      return set_kind (conversion, MC_FORMAT_COUNT, sizes.integer);
    case '%':
      return set_kind (conversion, MC_FORMAT_NO_ARGUMENT, 0);
    default:
      return false;
    }
}

static bool
start_conversion (struct mc_format *format, struct mc_conversion *conversion)
{
  if (!skip_past (format, '%'))
    return false;
  *conversion = (struct mc_conversion){ .argument = parse_position (format),
                                        .width = MC_FORMAT_NONE,
                                        .width_argument = MC_FORMAT_NONE,
                                        .precision = MC_FORMAT_NONE,
                                        .precision_argument = MC_FORMAT_NONE };
  return true;
}

static void
finish_conversion (struct mc_format *format, struct mc_conversion *conversion)
{
  conversion->argument = conversion->kind == MC_FORMAT_NO_ARGUMENT
                             ? MC_FORMAT_NONE
                             : take_argument (format, conversion->argument);
}

/* A width or precision: `*', `*N$', a number or nothing.  */
static void
parse_amount (struct mc_format *format, int *amount, int *argument)
{
  if (accept (format, '*'))
    *argument = take_argument (format, parse_position (format));
  else
    *amount = parse_number (format);
}

bool
mc_next_printf_conversion (struct mc_format *format,
                           struct mc_conversion *conversion)
{
  if (!start_conversion (format, conversion))
    return false;
  while (accept (format, '0') || accept (format, '-') || accept (format, '+')
         || accept (format, ' ') || accept (format, '#')
         || accept (format, '\'') || accept (format, 'I'))
    continue;
  parse_amount (format, &conversion->width, &conversion->width_argument);
  if (accept (format, '.'))
    {
      parse_amount (format, &conversion->precision,
                    &conversion->precision_argument);
      if (conversion->precision == MC_FORMAT_NONE
          && conversion->precision_argument == MC_FORMAT_NONE)
        conversion->precision = 0;
    }

  struct sizes sizes = parse_length (format, sizeof (double));
  if (accept (format, 'm'))
    set_kind (conversion, MC_FORMAT_NO_ARGUMENT, 0);
  else if (!parse_letter (format, sizes, conversion))
    return false;
  if (conversion->kind == MC_FORMAT_CHARACTERS)
    set_kind (conversion, MC_FORMAT_INTEGER, sizeof (int));
  finish_conversion (format, conversion);
  return true;
}

static bool
parse_allocation (struct mc_format *format)
{
  if (accept (format, 'm'))
    return true;
  if (!format->a_allocates || !accept (format, 'a'))
    return false;
  if (peek (format) == 's' || peek (format) == 'S' || peek (format) == '[')
    return true;
  format->index--;
  return false;
}

bool
mc_next_scanf_conversion (struct mc_format *format,
                          struct mc_conversion *conversion)
{
  if (!start_conversion (format, conversion))
    return false;
  bool assigns = true;
  for (;;)
    if (accept (format, '*'))
      assigns = false;
    else if (!accept (format, '\'') && !accept (format, 'I'))
      break;
  int width = parse_number (format);
  conversion->width = width > 0 && width < INT_MAX ? width : MC_FORMAT_NONE;
  conversion->modifier_index = format->index;
  conversion->allocates = parse_allocation (format);

  struct sizes sizes = parse_length (format, sizeof (float));
  if (accept (format, '['))
    {
      /* A bracket that comes first is a member of the set.  */
      accept (format, '^');
      accept (format, ']');
      if (!skip_past (format, ']'))
        return false;
      set_kind (conversion, MC_FORMAT_STRING, sizes.character);
    }
  else if (!parse_letter (format, sizes, conversion))
    return false;
  if (!assigns)
    set_kind (conversion, MC_FORMAT_NO_ARGUMENT, 0);
  if (conversion->kind != MC_FORMAT_STRING
      && conversion->kind != MC_FORMAT_CHARACTERS)
    conversion->allocates = false;
  finish_conversion (format, conversion);
  return true;
}
