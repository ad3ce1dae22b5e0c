/* Threads, their keys and the exit handlers, as part of a state.  A restore is

       explore_threads_leave ();  ... undo ...  explore_threads_restore (turn);

   The machine's stacks are no part of it.  They hold nothing of a thread's
   state but its calls from libraries, which can be left and never re-entered.
 */

#ifndef MEMCHECK_EXPLORE_THREADS_H
#define MEMCHECK_EXPLORE_THREADS_H

#include <stdint.h>

/* What a state keeps, but its hash leaves out.  */
struct explore_turn
{
  int64_t now;
  int32_t fuel;
  uint32_t thread;
};

/* Bring the images up to date.  */
struct explore_turn explore_threads_save (void);

void explore_threads_leave (void);

/* Returns as explore_restore does.  */
void explore_threads_restore (struct explore_turn turn);

#endif
