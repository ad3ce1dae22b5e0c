/* The names of rt/libc/functions.def.  They are kept apart from GCC's
   headers, which poison some of them.  */

#ifndef MEMCHECK_LIBC_NAMES_H
#define MEMCHECK_LIBC_NAMES_H

namespace memcheck
{

enum libc_class
{
  LIBC_UNKNOWN,
  LIBC_WRAPPED,
  LIBC_HARMLESS
};

libc_class classify_libc_name (const char *name);

/* Whether NAME is MC_QUIET.  */
bool quiet_libc_name_p (const char *name);

}

#endif
