/* The conditions under which a report is made.  In

       mc_exclusively (print, &report);

   PRINT runs in one thread at a time, and on a large stack of its own, since
   the program's may be tiny or spent.  No signal handler of the program, no
   cancellation and no fork comes between.  */

#ifndef MEMCHECK_EXCLUSIVE_H
#define MEMCHECK_EXCLUSIVE_H

#include <stdbool.h>

/* Keeps errno.  False, with nothing done, if this thread is in a call.  */
bool mc_exclusively (void (*action) (void *data), void *data);

/* Within mc_exclusively, call ACTION, and give it up if it faults.  */
void mc_attempt (void (*action) (void *data), void *data);

/* For the handler of a fault.  Leaves the calling thread's attempt, and
   returns only if it is in none.  */
void mc_abandon_attempt (void);

#endif
