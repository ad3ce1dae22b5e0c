/* A function without the checks of its annotations, for shape analysis.

   Those checks change nothing of the program's, and each way through them
   ends at the same statement.  So they can be passed over:

       //@ assert p != \null;
       if (p == 0) fail ();        =>     goto next;
     next:                              next:  */

#ifndef MEMCHECK_EXPORT_ANNOTATIONS_H
#define MEMCHECK_EXPORT_ANNOTATIONS_H

#include "gcc-compat.h"

namespace memcheck
{

bool part_of_check_p (const gimple *stmt);

/* Whether STMT uses a value that a part of a check computes.  */
bool depends_on_check_p (gimple *stmt);

/* BB ends in a branch of a check.  Gives the block in which the program goes
   on, or null unless there is exactly one.  */
basic_block block_after_check (basic_block bb);

}

#endif
