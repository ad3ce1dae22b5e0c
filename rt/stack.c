/* The life of a local.  In its chunk, FRAME is that of its function, and NEXT
   the following slot of its batch.  PREVIOUS is the function's last block for
   alloca and VLAs, and otherwise null.  TRACE is the lap of the ring in which
   it began, and SIZE_CLASS the index of the ring.  */

#include "stack.h"

#include "guest.h"
#include "ring.h"
#include "unset.h"

static void *
enter (const struct mc_variable *variable, uintptr_t frame, int track_unset,
       size_t size, void *previous)
{
  unsigned index = mc_ring_index (size, variable->alignment_log2);
  struct mc_variable_chunk *slot
      = mc_ring_advance (index, frame, size, variable);
  /* Until this store, a signal handler can take the slot and give it back.  */
  intptr_t end = (intptr_t)(slot->chunk.start + size);
  slot->chunk.read_end = end;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);

  struct mc_thread_state *thread = mc_own_thread;
  thread->cursors[index].slot = slot->next;
  slot->chunk.write_end = end;
  slot->chunk.trace = thread->rings[index].lap;
  slot->chunk.kind = MC_CHUNK_STACK;
  slot->variable = variable;
  slot->previous = previous;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  slot->frame = frame;
  mc_unset_fresh (&slot->chunk, track_unset);
  return (void *)slot->chunk.start;
}

void *
__memcheck_enter (const struct mc_variable *variable, uintptr_t frame,
                  int track_unset)
{
  return enter (variable, frame, track_unset, variable->size, NULL);
}

void *
__memcheck_alloca (const struct mc_variable *variable, uintptr_t frame,
                   int track_unset, size_t size, void *previous)
{
  return enter (variable, frame, track_unset, size, previous);
}

/* The slot at ADDRESS if it is live.  A sweep may have been there first.  */
static inline struct mc_variable_chunk *
live_slot (const void *address)
{
  if (!address)
    return NULL;
  struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)address);
  return chunk->kind == MC_CHUNK_STACK && mc_chunk_is_live (chunk)
             ? (struct mc_variable_chunk *)chunk
             : NULL;
}

void
__memcheck_leave (void *address)
{
  struct mc_variable_chunk *slot = live_slot (address);
  if (slot)
    mc_slot_end (slot);
}

void
__memcheck_leave_allocas (void *last, void *kept)
{
  for (struct mc_variable_chunk *slot;
       last != kept && (slot = live_slot (last));)
    {
      last = slot->previous;
      mc_slot_end (slot);
    }
}

void
mc_stack_visit (void (*visit) (const struct mc_chunk *chunk, void *data),
                void *data)
{
  if (mc_guest)
    mc_guest->visit_locals (visit, data);
  for (struct mc_thread_state *thread = mc_threads; thread;
       thread = thread->next)
    for (unsigned i = 0; i < MC_RINGS; i++)
      MC_FOR_EACH_SLOT (&thread->rings[i], slot)
        if (mc_chunk_is_live (&slot->chunk))
          visit (&slot->chunk, data);
}
