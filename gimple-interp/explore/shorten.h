/* Shortening the path to an error.  A depth-first search wanders:

       insert 1, insert 2, remove 1, insert 3, remove 2, remove 3    fails
                                     insert 3,           remove 3    so does

   First runs of steps are cut out while the same error comes.  Then searches
   with a bound on their depth look for another way that is shorter.  Both have
   a budget, so the result is the shortest only for a small program.  */

#ifndef MEMCHECK_EXPLORE_SHORTEN_H
#define MEMCHECK_EXPLORE_SHORTEN_H

#include "director.h"

/* FOUND has a job.  Leaves the best path as the first job's.  Spoils the table
   of visited states, and the totals.  */
void explore_shorten (const struct explore_outcome *found,
                      uint64_t max_memory);

#endif
