/* The schedules of threads, as branching points of the search.

   A turn is one visible operation, and all that its thread does up to the
   next.  Every thread but the running one waits at a PAUSE op.

       lock (&m); n++; unlock (&m); x = 1;   lock (&m); ...   atomic_load (&a);
       `------------- a turn ------------'   `-- a turn --'   `--- a turn ...

   That is a reduction by movers, after Lipton.  A plain access commutes with
   all that other threads do, unless there is a race, which is reported.  An
   unlock, a creation and a thread's end only let others go on, so they can
   come as early as possible.  No enabled thread is ever left out of a point,
   and no turn lasts for ever, so cycles and hashing need no proviso.  */

#ifndef MEMCHECK_EXPLORE_SCHEDULES_H
#define MEMCHECK_EXPLORE_SCHEDULES_H

#include "ir/ir.h"

/* After the search has started, and before anything is compiled.  Does nothing
   unless one of UNITS can create a thread.  Without REDUCES, each access and
   each call of a library is visible.  */
void explore_schedules_start (const struct ir_unit *const *units, size_t count,
                              bool reduces);

/* The running thread has met a branching point of its own.  Its turn must end
   before it can meet that again, or a cycle would starve the others.  */
void explore_schedules_hurry (void);

#endif
