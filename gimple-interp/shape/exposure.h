/* What other units may do unseen.  They can change variables, by name or by
   calling back, and their functions need not return.

       struct node *list;
       int main (void) { load_list (); return list->key; }

   A proof assumes that they change nothing.  A warning cannot, or this program
   would get one.  Two signs show that a change is meant: the unit itself only
   reads a public variable, or it calls out and ignores the result.  */

#ifndef MEMCHECK_SHAPE_EXPOSURE_H
#define MEMCHECK_SHAPE_EXPOSURE_H

#include "run.h"

/* SYMBOL is a variable that is not constant.  */
bool shape_is_exposed (struct shape_run *run, ir_index symbol);

/* Such a variable, which the unit defines, shows the first sign.  */
bool shape_is_set_elsewhere (struct shape_run *run, ir_index symbol);

/* Whether the current call, to SYMBOL, is all of an arm of an `if', or ends
   its only arm or the default of a switch, as that of `if (!p) die ();' does.
 */
bool shape_may_not_return (struct shape_run *run,
                           const struct ir_symbol *symbol);

#endif
