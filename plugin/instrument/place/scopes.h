/* Where the life of each local in memory begins and ends.

   GIMPLE marks the end of a scope with a clobber, and its start with nothing.
   So a local begins at the first mention after each end, which also spares
   the paths that never touch it.  Where that depends on the path, its pointer
   says at run time whether it has begun.  A local that is in scope at a
   setjmp, or live at a computed goto, lives as long as its function.  */

#ifndef MEMCHECK_SCOPES_H
#define MEMCHECK_SCOPES_H

#include "instrument/builder.h"

namespace memcheck
{

struct local
{
  explicit local (tree decl) : decl (decl) {}

  tree decl;
  /* The variable that holds the address of its slot.  Null if it is
     direct.  */
  tree pointer = NULL_TREE;
  /* Each statement that names it, clobbers too, in the order of
     program_statements.  */
  std::vector<gimple *> mentions;
  /* What sets POINTER, if the local lives from the function's entry on.  */
  gimple *entered = nullptr;
};

void place_scopes (function *fun, std::vector<local> &locals);

/* The statements by which control leaves FUN, other than calls.  */
std::vector<gimple *> exit_statements (function *fun);

/* Whether control can arrive at STMT after frames were abandoned.  */
bool landing_p (const gimple *stmt);

/* The frame argument of __memcheck_enter and __memcheck_alloca.  */
tree owning_frame (builder &b);

}

#endif
