/* A line of source, as GCC shows it:

          41 |     next = n->next;
             |            ^

   Lines and columns are counted as the preprocessor does: LF, CRLF and CR
   each end a line, a byte order mark is nothing, and a column is a byte.  */

#ifndef MEMCHECK_EXCERPT_H
#define MEMCHECK_EXCERPT_H

#include "buffer.h"

/* Append line LINE of the file at PATH, with CARET under COLUMN unless that
   is 0.  A long line is cut to the part around COLUMN.  Appends nothing if
   PATH is not a regular file that has such a place.  */
void mc_excerpt (struct mc_buffer *out, const char *path, unsigned line,
                 unsigned column, const char *caret);

#endif
