/* Text that is gathered in the caller's memory, and written at once:

       char bytes[256];
       struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes };
       mc_buffer_format (&out, "%u: ", line);
       mc_buffer_escape (&out, name);
       mc_buffer_write (&out, STDERR_FILENO);

   What does not fit is dropped.  Text that came from the user is escaped, so
   the result is UTF-8 with no control character but our own.  */

#ifndef MEMCHECK_BUFFER_H
#define MEMCHECK_BUFFER_H

#include <stddef.h>

struct mc_buffer
{
  char *bytes;
  size_t capacity;
  size_t length;
};

void mc_buffer_add (struct mc_buffer *out, const char *bytes, size_t size);

void mc_buffer_format (struct mc_buffer *out, const char *format, ...)
    __attribute__ ((format (printf, 2, 3)));

/* One character, as a terminal can safely show it.  */
struct mc_glyph
{
  char text[sizeof "<U+10FFFF>"];
  /* The bytes that it stands for, and the columns that it takes.  */
  unsigned size;
  unsigned width;
};

/* The first character of SIZE > 0 bytes.  A byte that is not part of UTF-8
   is read as Latin-1.  */
struct mc_glyph mc_glyph_of (const char *bytes, size_t size);

/* Append the glyphs of TEXT.  */
void mc_buffer_escape (struct mc_buffer *out, const char *text);

/* Write OUT and empty it.  Gives the number of an error, or 0.  */
int mc_buffer_write (struct mc_buffer *out, int descriptor);

#endif
