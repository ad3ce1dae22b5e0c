/* --Iexplore and --Ireplay, from the options to the verdict:

       search  ->  shorten the path to the error  ->  run it with the output on
                                                  ->  list and save its steps

   Each run of the program is a fork of this process.  So all of them begin in
   the same state, with code and variables at the same addresses, and their
   hashes can be compared.  */

#ifndef MEMCHECK_EXPLORE_EXPLORE_H
#define MEMCHECK_EXPLORE_EXPLORE_H

#include "search.h"

struct ir_unit;

/* Before UNITS are linked.  Does what the options ask, if anything.  */
void explore_prepare (const struct ir_unit *const *units, size_t count);

/* In place of vm_run_program, if explore_is_on.  */
_Noreturn void explore_run (void);

#endif
