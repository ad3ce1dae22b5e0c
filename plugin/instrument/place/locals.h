/* Where each local variable lives, and for how long.

   A local whose address is taken moves to a slot of the runtime, which has a
   chunk.  A pointer variable stands in for it:

       int x;               x.p = __memcheck_enter (...);
       f (&x);       =>     f (x.p);
       x = {CLOBBER};       __memcheck_leave (x.p);

   Any other local in memory is direct.  It stays where it is: its bounds are
   constants, and nothing can refer to it after its scope.  */

#ifndef MEMCHECK_LOCALS_H
#define MEMCHECK_LOCALS_H

#include "instrument/builder.h"

namespace memcheck
{

class local_table
{
public:
  /* Moves the locals of FUN, and leaves it in SSA form.  */
  explicit local_table (function *fun);

  /* Whether DECL is a direct local or parameter.  */
  bool direct_p (tree decl) const;

  /* The local that POINTER stands in for, or null.  */
  tree moved_local (tree pointer) const;

private:
  std::set<tree> m_direct;
  std::map<tree, tree> m_moved;
};

}

#endif
