/* The instructions for LOAD, STORE and COPY markers, which leave the fast path
   when a value holds a fill byte.  Each function gives whether there is
   anything to do at run time.  */

#ifndef MEMCHECK_FILL_TESTS_H
#define MEMCHECK_FILL_TESTS_H

#include "assembly.h"

namespace memcheck
{

bool emit_load (assembly &code, gasm *stmt, const marker &check);
bool emit_store (assembly &code, gasm *stmt, const marker &check);
bool emit_copy (assembly &code, gasm *stmt, const marker &check);

}

#endif
