/* Saved states of the whole machine, on the memory module's journal and graph.

       explore_save ();
       ... the program runs ...
       if (is_known (explore_hash ()))
         explore_restore ();

   A state is the program's areas (areas.h), and images (images.h) of its
   frames, its threads, its keys and its exit handlers.  What libraries keep
   for themselves, and what the kernel does, lie outside it.

   Call these from an intrinsic or from vm_branch_observer, while every thread
   is between two ops.  They keep errno, unless they restore it.  */

#ifndef MEMCHECK_EXPLORE_STATE_H
#define MEMCHECK_EXPLORE_STATE_H

#include "chunk.h"
#include "state/hash.h"

struct explore_settings
{
  /* A variable that holds a pointer is part of the state even if it is never
     read again.  */
  bool keeps_pointers;
  /* If not null, explore_hash tells this of each heap block that it finds
     unreachable for the first time.  */
  void (*leaked) (const struct mc_chunk *block);
  /* If not null, called where explore_restore is unsupported.  It must not
     return.  */
  void (*cannot_restore) (void);
  /* Each hash is worked out again from scratch, and a difference is fatal.  */
  bool checks_itself;
};

/* Before anything is compiled.  */
void explore_start (struct explore_settings settings);

void explore_save (void);

/* Go back to the last saved state, which stays saved.  The op that was running
   then is made again, so an intrinsic must give VM_MOVED.  May never return,
   or only on a later turn of this thread: the caller must have nothing left to
   do.  Going back into a library's call that has returned is unsupported.  */
void explore_restore (void);

/* Forget the last saved state.  The current one stays.  */
void explore_drop (void);

size_t explore_saved_count (void);

/* Of the current state, but for whose turn it is and what time.  Equal for
   states that differ only in where their areas lie, and in dead registers.  */
mc_hash explore_hash (void);

/* Whether some block is held from outside the state.  If that lets go of it,
   only a leak check can tell.  */
bool explore_holds_blocks (void);

#endif
