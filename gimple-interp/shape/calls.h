/* Calls and returns.

   A function of the unit gets a new frame, whose caller cell points to the
   old one.  Its return leaves the value in the old frame's result cell, and
   the call instruction then runs once more, to take it.  The oldest frame
   stands for the unseen caller of the entry point, and holds its
   arguments.  */

#ifndef MEMCHECK_SHAPE_CALLS_H
#define MEMCHECK_SHAPE_CALLS_H

#include "step.h"

/* Make the run's state the start of the entry point FUNCTION.  Bit I of NULLS
   says that its pointer parameter I is null.  */
void shape_enter (struct shape_run *run, ir_index function, unsigned nulls);

/* Gives whether the call is complete.  */
bool shape_call (struct shape_run *run);
void shape_return (struct shape_run *run);

/* Run the current call as one to the library's function NAME.  False if there
   is no model of it.  */
bool shape_call_model (struct shape_run *run, const char *name);

#endif
