/* The table of visited states, which all workers share.

   It keeps 72 bits of each hash: 8 choose a segment, and 64 are the entry.

       segment 0    [ 0 | 9c..e1 | 0 | 41..07 ]      open addressing
       segment 1    [ 77..3d | 0 ]

   Looking up takes no lock.  Adding takes the segment's, and so does doubling
   it, so the table never holds much twice.  With bitstate hashing a state is
   three bits of one word, and may be taken for visited when it is not.  */

#ifndef MEMCHECK_EXPLORE_VISITED_H
#define MEMCHECK_EXPLORE_VISITED_H

#include <stdbool.h>

#include "state/hash.h"

/* Make it empty, while no worker runs.  Unless BITSTATE is 0, it is to have 2
   to that power bits.  */
void explore_visited_reset (unsigned bitstate);

/* False if HASH was there.  Of workers that race, one gets true.  */
bool explore_visited_add (mc_hash hash);

/* The bytes that it takes.  */
size_t explore_visited_size (void);

#endif
