/* The slots that hold a thread's locals: a ring for each power of two.

   A cursor goes round the ring and takes the next slot that is dead, so a dead
   local stays dead for about a lap.  A ring is a list of batches, each as
   large as all before it:

       [64 slots] -> [64] -> [128] -> [256]

   At the end of a batch the cursor goes back to the first, unless it found
   most slots of this lap live.  So recursion costs O(1) a local, and once it
   is over the ring is small again.  Only the owning thread, and its signal
   handlers, take slots.  Any thread may end one.  */

#ifndef MEMCHECK_RING_H
#define MEMCHECK_RING_H

#include "pools/pools.h"
#include "space.h"

struct mc_batch
{
  struct mc_batch *next;
  size_t count;
  /* Of this batch and those before it.  */
  size_t total;
  _Alignas(64) struct mc_variable_chunk slots[];
};

struct mc_ring
{
  struct mc_batch *first;
  struct mc_batch *current;
  /* The live slots that this lap has passed.  */
  uint32_t skipped;
  uint32_t lap;
};

/* Ring I has slots of 2^I bytes, aligned to their size.  */
#define MC_RINGS 42

/* What a thread owns.  When it ends, the record goes to a later thread.  */
struct mc_thread_state
{
  struct mc_cursor cursors[MC_RINGS];
  struct mc_ring rings[MC_RINGS];
  /* The number of slots, and what longjmps have earned of a sweep.  */
  size_t slot_count;
  size_t sweep_credit;
  /* Lists of chunks, through NEXT.  */
  struct mc_variable_chunk *thread_locals;
  struct mc_variable_chunk *spare_thread_locals;
  bool is_taken;
  struct mc_thread_state *next;
};

/* Follows the last slot of each batch, and looks live.  */
extern MC_HIDDEN struct mc_variable_chunk mc_end_of_batch;

/* Every record that was ever made.  */
extern MC_HIDDEN struct mc_thread_state *mc_threads;

/* Null until the thread has called mc_thread_take.  */
extern MC_THREAD_LOCAL struct mc_thread_state *mc_own_thread;

/* Async-signal-safe.  */
struct mc_thread_state *mc_thread_take (void);

#define MC_FOR_EACH_SLOT(ring, slot) \
  for (struct mc_batch *batch_ = (ring)->first; batch_; \
       batch_ = batch_->next) \
    for (struct mc_variable_chunk *slot = batch_->slots; \
         slot < batch_->slots + batch_->count; slot++)

/* A dead slot has no frame, so that a handler which interrupts the next
   __memcheck_enter cannot sweep it.  The last store hands the slot back.  */
static inline void
mc_slot_end (struct mc_variable_chunk *slot)
{
  mc_pools_release (&slot->chunk);
  slot->frame = 0;
  slot->previous = NULL;
  slot->chunk.write_end = -1;
  __atomic_store_n (&slot->chunk.read_end, ~slot->chunk.read_end,
                    __ATOMIC_RELEASE);
}

/* Move the cursor of ring INDEX to a dead slot, and give that.  It is for
   SIZE bytes of the function at FRAME.  */
struct mc_variable_chunk *mc_ring_advance (unsigned index, uintptr_t frame,
                                           size_t size,
                                           const struct mc_variable *variable);

/* The same for quick traps.  Gives null if that takes a sweep or more
   slots.  */
struct mc_variable_chunk *mc_ring_step (unsigned index);

/* End THREAD's locals whose frame lies in [LOW, HIGH].  */
void mc_thread_sweep (struct mc_thread_state *thread, uintptr_t low,
                      uintptr_t high);

#endif
