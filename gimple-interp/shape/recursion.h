/* Recursive calls, by summaries of what they do.

   The callee sees only the objects that its arguments and the globals lead
   to.  A frame that stands for all its callers holds those of them that the
   rest of the state points to.  For `destroy (t->left)' that is

       callers --> a <-- t          and on return       callers --> a, freed
                  / \
              [ tree ] null

   Calls that start from the same outline share a context, and each state that
   it returns in is put back into each of its callers.  There are few
   outlines if the recursion follows the structure of its data.  */

#ifndef MEMCHECK_SHAPE_RECURSION_H
#define MEMCHECK_SHAPE_RECURSION_H

#include "run.h"

/* The top frame is new, and its function was running already.  The path
   ends.  */
void shape_recur (struct shape_run *run);

/* The state has returned from its context's function.  */
void shape_leave_context (struct shape_run *run);

/* The state is one that shape_leave_context has stored.  */
void shape_return_to_callers (struct shape_run *run);

void shape_free_calls (struct shape_calls *calls);

#endif
