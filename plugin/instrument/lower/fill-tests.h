/* The instructions for LOAD, STORE and COPY markers, which leave the fast path
   when a value holds a fill byte.  */

#ifndef MEMCHECK_FILL_TESTS_H
#define MEMCHECK_FILL_TESTS_H

#include "assembly.h"

namespace memcheck
{

/* An operand in memory: sixteen fill bytes.  */
std::string fill_vector ();

/* Whether the operands of STMT show that it has nothing to find or record.  */
bool idle_p (const gasm *stmt, const marker &check);

void emit_load (assembly &code, gasm *stmt, const marker &check);
void emit_store (assembly &code, gasm *stmt, const marker &check);
void emit_copy (assembly &code, gasm *stmt, const marker &check);

}

#endif
