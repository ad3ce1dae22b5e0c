/* Pointers in memory are thin, so one that leaves its function is later
   looked up by its value.  If it is outside its block at that time, the
   runtime must be told which block that is.  */

#ifndef MEMCHECK_ESCAPES_H
#define MEMCHECK_ESCAPES_H

#include "origins.h"

namespace memcheck
{

/* For each pointer that STMT stores, passes or returns.  */
void note_escapes (gimple *stmt, origin_table &origins);

}

#endif
