/* GCC's headers, in an order that works, and the differences between its
   releases.  Each file of the plugin includes this first.  */

#ifndef MEMCHECK_GCC_COMPAT_H
#define MEMCHECK_GCC_COMPAT_H

#define INCLUDE_ALGORITHM
#define INCLUDE_MAP
#define INCLUDE_SET
#define INCLUDE_STRING
#define INCLUDE_VECTOR
#include <initializer_list>

#include "gcc-plugin.h"
#include "bversion.h"

#include "backend.h"
#include "target.h"
#include "tree.h"
#include "c-family/c-common.h"
#include "gimple.h"
#include "cfghooks.h"
#include "tree-pass.h"
#include "ssa.h"
#include "cgraph.h"
#include "diagnostic.h"
#include "fold-const.h"
#include "stor-layout.h"
#include "stringpool.h"
#include "attribs.h"
#include "cfganal.h"
#include "cfgloop.h"
#include "gimple-iterator.h"
#include "gimple-fold.h"
#include "gimplify.h"
#include "gimplify-me.h"
#include "tree-cfg.h"
#include "tree-dfa.h"
#include "tree-into-ssa.h"

namespace memcheck
{

/* GCC has startswith from 12 on.  */
inline bool
starts_with (const char *text, const char *start)
{
  return strncmp (text, start, strlen (start)) == 0;
}

/* Whether STMT marks the end of a variable's scope.  */
inline bool
ends_scope_p (const gimple *stmt)
{
#if BUILDING_GCC_VERSION >= 14000
  return gimple_clobber_p (stmt, CLOBBER_STORAGE_END);
#elif BUILDING_GCC_VERSION >= 12000
  return gimple_clobber_p (stmt, CLOBBER_EOL);
#else
  return gimple_clobber_p (stmt) && VAR_P (gimple_assign_lhs (stmt));
#endif
}

inline void
suppress_warnings (gimple *stmt)
{
  /* From GCC 12 on, suppress_warning would also silence the program's own
     statements at the same place.  */
  stmt->no_warning = 1;
}

inline void
suppress_warnings (tree decl)
{
  decl->base.nowarning_flag = 1;
}

/* The most that the optimizer allows VALUE to be, as an unsigned number.  */
inline uint64_t
upper_bound (tree value)
{
  if (TREE_CODE (value) != SSA_NAME)
    return tree_fits_uhwi_p (value) ? tree_to_uhwi (value) : UINT64_MAX;
  return get_nonzero_bits (value).to_uhwi ();
}

/* The switch behind -Wsystem-headers.  */
inline auto &
warns_of_system_headers ()
{
#if BUILDING_GCC_VERSION >= 14000
  return global_dc->m_warn_system_headers;
#else
  return global_dc->dc_warn_system_headers;
#endif
}

inline char_span
source_line_at (const expanded_location &place)
{
#if BUILDING_GCC_VERSION >= 14000
  return global_dc->get_file_cache ().get_source_line (place.file, place.line);
#else
  return location_get_source_line (place.file, place.line);
#endif
}

/* The last statement of BB that is not a debug statement, or null.  */
inline gimple *
final_stmt (basic_block bb)
{
  return gsi_stmt (gsi_last_nondebug_bb (bb));
}

}

#endif
