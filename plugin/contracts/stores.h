/* The stores that `assigns' clauses watch.  In a unit that has such a clause,
   each store that does not name a local is announced first:

       p->count = 0;     =>    if (__memcheck_assigns_open)
                                 __memcheck_assigns_store (&p->count, 4);
                               p->count = 0;

   A local whose address is taken is announced as fresh, so that no clause
   that is open by then minds the stores to it.  This is ordinary GIMPLE, which
   the checks and the interpreter take as the program's own.  */

#ifndef MEMCHECK_CONTRACTS_STORES_H
#define MEMCHECK_CONTRACTS_STORES_H

#include "gcc-compat.h"

namespace memcheck
{

void register_store_hooks (const char *plugin_name);

/* Only once the whole unit has been lowered.  */
bool unit_has_assigns_p ();

/* Whether a store to REF, which is memory, is announced in such a unit.  */
bool watched_store_p (tree ref);

}

#endif
