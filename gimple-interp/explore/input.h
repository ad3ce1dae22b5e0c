/* Standard input in a search.  All that any path has read is kept, for all
   workers, and a state has only its place in that:

       kept    1 0 \n 2 0 \n           more is read when a path needs it
       state          ^                 so a restore gives back `20'  */

#ifndef MEMCHECK_EXPLORE_INPUT_H
#define MEMCHECK_EXPLORE_INPUT_H

#include "vm/program.h"

/* Once the program is linked.  */
void explore_input_start (void);

/* FUNCTION has no body.  If it reads, give it its intrinsic.  */
void explore_input_adapt (struct vm_function *function);

/* Whether the library's function NAME is called by one of those.  */
bool explore_input_has (const char *name);

#endif
