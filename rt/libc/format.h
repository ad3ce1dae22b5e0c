/* The conversions of printf and scanf formats, narrow or wide, as glibc reads
   them.  Arguments are counted from 0, whether the format numbers them or not:

       struct mc_format format = { .text = "%-*.3s", .unit = 1 };
       mc_next_printf_conversion (&format, &conversion);

   gives a MC_FORMAT_STRING at argument 1, with a precision of 3 and its width
   at argument 0.  */

#ifndef MEMCHECK_LIBC_FORMAT_H
#define MEMCHECK_LIBC_FORMAT_H

#include <stdbool.h>
#include <stddef.h>

#define MC_FORMAT_NONE (-1)

/* A place in a terminated format, whose characters have UNIT bytes.  */
struct mc_format
{
  const void *text;
  size_t unit;
  size_t index;
  int next_argument;
  /* For scanf before C99, where %as allocates.  */
  bool a_allocates;
};

enum mc_format_kind
{
  /* An integer or a pointer, or for printf a character.  */
  MC_FORMAT_INTEGER,
  MC_FORMAT_FLOAT,
  /* %s, and scanf's %[.  */
  MC_FORMAT_STRING,
  /* scanf's %c.  */
  MC_FORMAT_CHARACTERS,
  /* %n.  */
  MC_FORMAT_COUNT,
  /* %%, printf's %m, and what scanf does not assign.  */
  MC_FORMAT_NO_ARGUMENT
};

/* The numbers that a conversion lacks are MC_FORMAT_NONE.  */
struct mc_conversion
{
  enum mc_format_kind kind;
  /* Of the number, or of one character.  */
  size_t size;
  int argument;
  int width;
  int width_argument;
  int precision;
  int precision_argument;
  /* For scanf: whether it has the flag m, and the index where that goes.  */
  bool allocates;
  size_t modifier_index;
};

/* These move past the next conversion.  They fail at the end of the format,
   and at a conversion that glibc does not define.  */
bool mc_next_printf_conversion (struct mc_format *format,
                                struct mc_conversion *conversion);
bool mc_next_scanf_conversion (struct mc_format *format,
                               struct mc_conversion *conversion);

#endif
