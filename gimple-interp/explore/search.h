/* The depth-first search, as the running program meets it.

   A branching point looks the state up, saves it and gives its first
   alternative.  When that path ends, the state is restored, the op that was
   running is made again, and this time the point gives the next:

       static enum vm_outcome
       toss (struct vm_call *call)
       {
         struct explore_point point = { MC_STEP_CHOICE, .count = 2 };
         *call->result = vm_integer (explore_branch (&point));
         return VM_DONE;
       }

   So an op has at most one point, and changes nothing before it.  The end of a
   path never returns: it jumps to the dispatch loop of the restored thread.

   A path is also run with no search, in a new process: to hand it to another
   worker, to shorten it and to show it.  So the points on a path, and their
   alternatives, must follow from that path alone.  An error needs no call
   here: mc_report ends the search.  */

#ifndef MEMCHECK_EXPLORE_SEARCH_H
#define MEMCHECK_EXPLORE_SEARCH_H

#include "replay.h"
#include "state/hash.h"

struct explore_point
{
  enum mc_step_kind kind;
  /* At least 1.  With 1, the state is looked up and there is no step.  */
  uint32_t count;
  /* What each alternative stands for, such as the id of a thread.  If this is
     null, its index.  */
  const uint64_t *values;
  /* What the future depends on, besides explore_hash and KIND.  The current
     thread is added, except for MC_STEP_THREAD.  */
  mc_hash salt;
};

static inline uint64_t
explore_value (const struct explore_point *point, uint32_t index)
{
  return point->values ? point->values[index] : index;
}

/* Whether the program runs under --Iexplore or --Ireplay.  */
extern bool explore_is_on;

/* The value of the alternative to take.  If the state was visited before, the
   path ends instead.  Call it where explore_save may be called.  */
uint64_t explore_branch (const struct explore_point *point);

/* Whether a state has been restored, and its point is yet to be met again.  */
bool explore_is_resuming (void);

/* Nothing more is to be found on this path.  */
_Noreturn void explore_end_path (void);

/* Some behaviors are left out, so the result must not claim to be complete.
   REASON is a literal that can follow "the search is partial: ".  */
void explore_note_partial (const char *reason);

#endif
