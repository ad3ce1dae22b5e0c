/* The steps of the path that is shown.  Its worker records them, and the
   director lists them and saves them in the format of replay.h:

       1. thread 1, list.c:12: memcheck_choose gives 3
       2. thread 1, list.c:20: the allocation fails  */

#ifndef MEMCHECK_EXPLORE_COUNTEREXAMPLE_H
#define MEMCHECK_EXPLORE_COUNTEREXAMPLE_H

#include "search.h"

/* Once the program is linked.  */
void explore_counterexample_start (void);

/* Read PATH and take over its options, before the program is linked.  The
   second checks that it is this program's, and gives its number of steps.
   Each ends the process if all is not well.  */
void explore_counterexample_load (const char *path);
uint32_t explore_counterexample_check (void);

/* The alternative of POINT that the loaded step at POSITION takes.  */
uint32_t explore_step_loaded (uint32_t position,
                              const struct explore_point *point);

/* The current thread makes a step at its op.  */
void explore_step_record (enum mc_step_kind kind, uint64_t value);

/* Whether steps are recorded.  If so, the second can reword the last.  */
extern bool explore_steps_are_recorded;
void explore_step_describe (const char *format, ...)
    __attribute__ ((format (printf, 1, 2)));

void explore_steps_print (void);
void explore_counterexample_save (void);

#endif
