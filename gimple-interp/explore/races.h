/* Data races, as conflicts with another thread's footprint.

       thread 2    lock (&a); x = 1; unlock (&a);       write x, release a
       thread 3    lock (&b); x = 2;                    a race

   A thread's footprint is emptied at each of its turns, so a race shows only
   in some of the schedules that have it.  One always does: if nothing orders
   two accesses, the second needs neither the first thread's next turn nor an
   acquire of what it released, and the search also tries it without them.  */

#ifndef MEMCHECK_EXPLORE_RACES_H
#define MEMCHECK_EXPLORE_RACES_H

#include "vm/schedule.h"

/* After the search has started, and before anything is compiled.  */
void explore_races_start (void);

/* The thread of SCHEDULE goes on from a visible operation.  */
void explore_races_begin_turn (const struct vm_schedule *schedule,
                               bool is_first);

/* Before each call of an intrinsic.  */
void explore_races_begin_call (void);

#endif
