/* What `contracts-only' has to monitor: the backward data-flow analysis of
   Kosmatov, Petiot and Signoles, over the whole unit.

       int a[9], b[9], c[9], *p = a;
       p[0] = b[0];
       c[0] = 1;
       //@ assert \initialized (p);

   It starts from the pointers that annotations are given, and goes back along
   assignments and calls: to A, which P may point to, and on to B, whose unset
   bytes may be copied there.  C needs no chunk, and its stores no tracking.

   Another file may have annotations too.  So what can leave the unit, or come
   from outside it, is where the analysis starts as well.  It is insensitive to
   the order of statements, to members and to callers.  */

#ifndef MEMCHECK_CONTRACTS_MONITOR_H
#define MEMCHECK_CONTRACTS_MONITOR_H

#include "gcc-compat.h"

namespace memcheck
{

void register_monitor_analysis (const char *plugin_name);

/* These hold of all that the analysis has not seen, and of everything if it
   has not run.  The second is for the current function, before any check is
   placed in it.  */
bool monitored_variable_p (tree decl);
bool monitored_store_p (gimple *stmt);

}

#endif
