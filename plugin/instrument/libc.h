/* Calls to the C library.  rt/libc/functions.def lists what is known.  */

#ifndef MEMCHECK_LIBC_H
#define MEMCHECK_LIBC_H

#include "builder.h"
#include "libc-names.h"

namespace memcheck
{

/* A function that the program declares for itself is unknown, whatever its
   name: it need not be the C library's.  */
libc_class classify_libc_function (tree fndecl);

/* Make CALL, to a wrapped function, call the wrapper.  B has filled in
   HINT_COUNT hints, and is inserted.  */
void call_wrapper (gcall *call, builder &b, unsigned hint_count);

}

#endif
