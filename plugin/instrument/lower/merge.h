/* The last look at a function's markers: which are still needed, and where
   each origin has its chunk looked up.

       ACCESS <p, 0, 4>                  id = LOOKUP <p>
       ACCESS <p, 8, 8>        =>        test that p + 16 fits id
       f ();                             f ();
       ACCESS <p, 0, 4>                  test that p + 4 fits id

   An origin keeps its chunk, so a look-up serves all the code that it
   dominates, and moves out of loops.  A test holds until something may end a
   block's life.  */

#ifndef MEMCHECK_MERGE_H
#define MEMCHECK_MERGE_H

#include "gcc-compat.h"

namespace memcheck
{

void merge_and_emit_markers (function *fun);

}

#endif
