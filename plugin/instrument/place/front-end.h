/* What must be done to a function before it is gimplified.

   The gimplifier folds built-in functions, even at -O0: `strcpy (s.name,
   "too long")' becomes a store that names no member.  So such calls go to a
   stand-in until the checks are placed.

   It also drops the declaration in `for (;;) { int x; ... }', which makes X
   unset again in each round.  So X is given a call's result instead.  */

#ifndef MEMCHECK_FRONT_END_H
#define MEMCHECK_FRONT_END_H

#include "gcc-compat.h"

namespace memcheck
{

void register_front_end_changes (const char *plugin_name);

/* For PLUGIN_PRAGMAS.  DEFINITION is as for -D.  */
void predefine_macro (const char *definition);

/* Whether the unit asks for a frame's address.  It then compares that with
   the addresses of locals, to measure or to scan its stack.  */
bool unit_inspects_its_stack_p ();

/* Make the stand-ins in FUN what they stand for.  */
void undo_front_end_changes (function *fun);

}

#endif
