/* The search for a fixed point.

   A state runs until it comes to a block where paths meet.  It is dropped
   there if the store has seen it.  At a loop's head it is first folded, and
   joined with the stored state that has its outline.  The search is complete
   when no state is left to run.  */

#ifndef MEMCHECK_SHAPE_SEARCH_H
#define MEMCHECK_SHAPE_SEARCH_H

#include "run.h"

/* A stored state.  */
struct shape_entry
{
  struct shape_state *state;
  uint64_t hash;
  struct shape_entry *next;
  /* From 1 on.  */
  uint32_t number;
  bool is_joined;
  bool is_queued;
};

/* The context of a state that starts a recursive call.  It runs in that of
   its entry's number.  */
#define SHAPE_NEW_CONTEXT IR_NONE

/* Search from the entry point of the analysis's result.  RUN has its
   analysis, unit, mode and budget, and is otherwise zero.  */
void shape_search (struct shape_run *run);

/* Fold the run's state and join it into the store, where it is queued if that
   is news.  The path ends.  Gives null if folding has failed.  */
struct shape_entry *shape_settle (struct shape_run *run);

#endif
