/* What the runtime tells the compiler about its hot paths.

   Such a path is a leaf that settles the common case, and otherwise jumps to
   a general function.  So it saves no register and sets up no frame:

       if (MC_UNLIKELY (!is_plain (address)))
         mark_in_general (address);  */

#ifndef MEMCHECK_COMPILER_H
#define MEMCHECK_COMPILER_H

#define MC_LIKELY(condition) __builtin_expect (!!(condition), 1)
#define MC_UNLIKELY(condition) __builtin_expect (!!(condition), 0)

#define MC_INLINE static inline __attribute__ ((always_inline))
#define MC_OUT_OF_LINE static __attribute__ ((noinline))

/* For declarations of variables.  -fvisibility does not apply to them, so
   they would be reached through the global offset table.  */
#define MC_HIDDEN __attribute__ ((visibility ("hidden")))

/* For what threads write often, so that it starts a line of the cache.  */
#define MC_OWN_LINE __attribute__ ((aligned (64)))

#endif
