/* What every function on a stream shares.  The library allocates a FILE, so
   after `fclose (stream)' this rule finds `getc (stream)' a use after free. */

#ifndef MEMCHECK_LIBC_STREAM_H
#define MEMCHECK_LIBC_STREAM_H

#include <stdio.h>

#include "libc/rules.h"

/* Nothing is announced: the memory of a stream is the library's.  */
static inline void
mc_uses_stream (const struct mc_libc_call *call, FILE *stream)
{
  mc_readable (call, stream, 1);
}

#endif
