/* Bytes that bit-fields have set in part.

   To the bitmap such a byte is set.  A side table adds which of its bits are
   not.  After `f->ready = 0' on the lowest bit of a fresh byte:

       byte 9c     entry { address, content 9c, unset bits fe }

   Plain stores do not trap, so an entry counts only while the byte has its
   content.  The table is direct-mapped and lock-free.  When two bytes collide
   one loses its entry, and is then set.  Quick traps can call all of this.  */

#ifndef MEMCHECK_PARTIAL_H
#define MEMCHECK_PARTIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MC_PARTIAL_ENTRIES ((size_t)1 << 16)

/* False until the first entry is made.  */
extern bool mc_partial_is_used;

/* The unset bits of the byte at ADDRESS, which holds CONTENT.  */
uint8_t mc_partial_get (uintptr_t address, uint8_t content);
void mc_partial_put (uintptr_t address, uint8_t content, uint8_t unset_bits);

/* The first address in [START, END) that has an entry, or END.  */
uintptr_t mc_partial_next (uintptr_t start, uintptr_t end);

void mc_partial_remove (uintptr_t start, size_t size);

static inline void
mc_partial_forget (uintptr_t start, size_t size)
{
  if (__builtin_expect (mc_partial_is_used, 0))
    mc_partial_remove (start, size);
}

#endif
