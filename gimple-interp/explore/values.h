/* The program's choices, as points of the search.

       memcheck_choose (3)             0, 1, 2
       __VERIFIER_nondet_uchar ()      0 to 255
       __VERIFIER_nondet_int ()        0, 1, -1, the program's constants and
                                       their neighbors, INT_MIN, INT_MAX
       malloc (8)                      a block, null

   The values of steps are those that rt/choices.h replays.  */

#ifndef MEMCHECK_EXPLORE_VALUES_H
#define MEMCHECK_EXPLORE_VALUES_H

#include "vm/program.h"

/* Once the program is linked.  */
void explore_values_start (void);

/* If FUNCTION makes a choice or ends a path, give it its intrinsic.  */
void explore_values_adapt (struct vm_function *function);

#endif
