/* The life of a local.  In its chunk, FRAME is that of its function, and NEXT
   the following slot of its batch.  PREVIOUS is the function's last block for
   alloca and VLAs, and otherwise the call that entered it.  TRACE is the
   lap of the ring in which it began, and SIZE_CLASS the index of the ring.  */

#include "stack.h"

#include "guest.h"
#include "masks.h"
#include "ring.h"

/* A slot has room for a gap after the local.  */
static inline unsigned
ring_index (size_t size, unsigned alignment_log2)
{
  unsigned index = 64 - __builtin_clzl (size | (MC_GRANULE - 1));
  return index > alignment_log2 ? index : alignment_log2;
}

/* Give SLOT, which is dead and at RING's cursor, to a local.  */
MC_INLINE void
occupy (struct mc_ring *ring, struct mc_variable_chunk *slot,
        const struct mc_variable *variable, uintptr_t frame, size_t size,
        void *previous)
{
  /* Until this store, a signal handler can take the slot and give it back.  */
  intptr_t end = (intptr_t)(slot->chunk.start + size);
  slot->chunk.read_end = end;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);

  ring->cursor = slot->next;
  slot->chunk.write_end = end;
  slot->chunk.trace = ring->lap;
  slot->chunk.kind = MC_CHUNK_STACK;
  slot->variable = variable;
  slot->previous = previous;
  slot->frame = frame;
}

MC_OUT_OF_LINE void *
enter (const struct mc_variable *variable, uintptr_t frame, int track_unset,
       size_t size, void *previous)
{
  unsigned index = ring_index (size, variable->alignment_log2);
  struct mc_thread_state *thread = mc_own_thread;
  struct mc_variable_chunk *slot
      = thread && index < MC_RINGS ? thread->rings[index].cursor : NULL;
  if (!slot || mc_chunk_is_live (&slot->chunk))
    slot = mc_ring_advance (index, frame, size, variable);
  occupy (&mc_own_thread->rings[index], slot, variable, frame, size, previous);
  mc_unset_fresh (&slot->chunk, track_unset);
  return (void *)slot->chunk.start;
}

/* For a slot whose earlier locals were partly set.  */
MC_OUT_OF_LINE void *
refresh (struct mc_chunk *chunk)
{
  mc_unset_fresh (chunk, true);
  return (void *)chunk->start;
}

/* mc_unset_fresh for the small slots of the ring with the constant INDEX.  */
MC_INLINE void *
fresh_small (struct mc_chunk *chunk, bool track_unset, unsigned index)
{
  __m128i *granules = (__m128i *)chunk->start;
  if (!track_unset || MC_UNLIKELY (!mc_options.uninit))
    {
      chunk->flags &= MC_CHUNK_MARKED | MC_CHUNK_PARTIAL;
      return granules;
    }
  if (MC_UNLIKELY (chunk->flags & MC_CHUNK_PARTIAL))
    return refresh (chunk);
  if (chunk->flags & MC_CHUNK_MARKED)
    __builtin_memset (mc_bitmap_granule (chunk->start), 0, (1u << index) / 8);
  chunk->flags = MC_CHUNK_MAY_BE_UNSET;
#pragma GCC unroll 8
  for (unsigned i = 0; i < 1u << (index - MC_GRANULE_BITS); i++)
    granules[i] = mc_fill_vector ();
  return granules;
}

MC_INLINE void *
enter_small (const struct mc_variable *variable, uintptr_t frame,
             int track_unset, struct mc_thread_state *thread, unsigned index)
{
  void *call = __builtin_return_address (0);
  struct mc_ring *ring = &thread->rings[index];
  struct mc_variable_chunk *slot = ring->cursor;
  if (MC_UNLIKELY (!slot || mc_chunk_is_live (&slot->chunk)))
    return enter (variable, frame, track_unset, variable->size, call);
  occupy (ring, slot, variable, frame, variable->size, call);
  return fresh_small (&slot->chunk, track_unset, index);
}

void *
__memcheck_enter (const struct mc_variable *variable, uintptr_t frame,
                  int track_unset)
{
  struct mc_thread_state *thread = mc_own_thread;
  size_t size = variable->size;
  if (MC_LIKELY (thread && variable->alignment_log2 <= MC_GRANULE_BITS))
    {
      if (size < 1 << 4)
        return enter_small (variable, frame, track_unset, thread, 4);
      if (size < 1 << 5)
        return enter_small (variable, frame, track_unset, thread, 5);
      if (size < 1 << 6)
        return enter_small (variable, frame, track_unset, thread, 6);
      if (size < 1 << 7)
        return enter_small (variable, frame, track_unset, thread, 7);
    }
  return enter (variable, frame, track_unset, size,
                __builtin_return_address (0));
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

MC_OUT_OF_LINE void
leave (void *address)
{
  struct mc_variable_chunk *slot = live_slot (address);
  if (slot)
    mc_slot_end (slot);
}

void
__memcheck_leave (void *address)
{
  struct mc_chunk *chunk;
  if (MC_LIKELY (mc_peek_chunk ((uintptr_t)address, false, &chunk)
                 && chunk->kind == MC_CHUNK_STACK && mc_chunk_is_live (chunk)))
    mc_slot_kill ((struct mc_variable_chunk *)chunk);
  else
    leave (address);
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
