/* What C++ adds to abi.h.

   libstdc++'s operator new calls malloc, as unchecked code.  The plugin leaves
   the call as it is, and then claims the block:

       p = operator new[] (n);         __memcheck_new (site, p);
       __memcheck_delete (site, p);    operator delete[] (p);

   The flags of the site say which family it belongs to.  */

#ifndef MEMCHECK_CXX_H
#define MEMCHECK_CXX_H

#include "abi.h"

/* With MC_CALL_NO_UNINIT.  A site with neither is one of malloc's.  */
#define MC_CALL_NEW 2
#define MC_CALL_NEW_ARRAY 4

/* Holds an mc_relative to each checked inline function or instance of a
   template, in that function's COMDAT group.  So the entry is gone if the
   linker takes another copy, which may be unchecked.  */
#define MC_SHARED_SECTION "memcheck_shared"

#ifndef __cplusplus
#include <stdbool.h>

#pragma GCC visibility push(default)

void __memcheck_new (const struct mc_site *site, void *block);
void __memcheck_delete (const struct mc_site *site, void *block);

/* From the program's own operator new, whose blocks may come from malloc.  */
void __memcheck_new_is_replaced (void);

/* With the limits of that section, once for each module.  */
void __memcheck_add_shared (const mc_relative *start, const mc_relative *end);
void __memcheck_remove_shared (const mc_relative *start,
                               const mc_relative *end);

#pragma GCC visibility pop

/* Whether any block has come from new.  */
extern bool mc_new_is_used;

/* Report if BLOCK is not of the family of SITE, which frees it.  */
void mc_check_family (const struct mc_site *site, const void *block);
#endif

#endif
