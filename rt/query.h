/* Questions about memory that report nothing, for <memcheck.h> and for
   annotations.  A range costs one look-up, however long it is:

       struct mc_chunk *chunk = mc_query_range (a, a + 40, 4000, false);
       chunk && mc_query_unset (chunk, a + 40, 4000) == 4000

   Memory of no known block is valid if the kernel allows it, and is set.  */

#ifndef MEMCHECK_QUERY_H
#define MEMCHECK_QUERY_H

#include "access.h"

/* The chunk that lets a pointer from ORIGIN access the range, or null.  */
struct mc_chunk *mc_query_range (uintptr_t origin, uintptr_t address,
                                 size_t size, bool is_write);

/* The offset of the first unset byte of a range in CHUNK, or SIZE.  */
size_t mc_query_unset (struct mc_chunk *chunk, uintptr_t address, size_t size);

/* The block, live or dead, that POINTER is in, is just past or has escaped
   from.  Null if there is none.  */
struct mc_chunk *mc_query_block (uintptr_t pointer);

#endif
