/* A diagnostic in GCC's format:

       list.c:41:12: error: read from a freed block [memcheck:use-after-free]
          41 |     next = n->next;
             |            ^
           #0 free_list list.c:41
           #1 main list.c:60
       list.c:40:5: note: the block of 16 bytes was freed here
           #0 free_list list.c:40
           #1 main list.c:60  */

#ifndef MEMCHECK_TEXT_H
#define MEMCHECK_TEXT_H

#include "buffer.h"
#include "diagnostic.h"

/* Whether DESCRIPTOR is a terminal, and the environment allows color.  */
bool mc_text_wants_color (int descriptor);

void mc_text_print (struct mc_buffer *out,
                    const struct mc_diagnostic *diagnostic, bool color);

#endif
