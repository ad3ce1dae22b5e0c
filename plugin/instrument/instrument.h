/* Native checks: placed early, lowered late.

   The first pass runs as soon as a function is in SSA form, before the
   optimizer can delete a bug or exploit it.  It leaves markers (marker.h):

       _1 = p->count;     =>    ACCESS <origin of p, p, offset 8, size 4>
                                _1 = p->count;
                                LOAD_USE <&p->count, _1>
       if (_1 > 0)              if (_1 > 0)

   The second runs just before the function becomes RTL.  It looks up each
   origin's chunk once, merges the markers that survived inlining and the
   loop passes, and turns them into the instructions that abi.h describes.  */

#ifndef MEMCHECK_INSTRUMENT_H
#define MEMCHECK_INSTRUMENT_H

#include "gcc-compat.h"

namespace memcheck
{

void register_instrumentation (const char *plugin_name);

/* Whether the body of FNDECL gets checks.  */
bool checked_function_p (tree fndecl);

/* Those of program_statements that the program is meant to run.  */
std::vector<gimple *> evaluated_statements (function *fun);

}

#endif
