/* What include/memcheck/libc/obstack.h calls.  Each finished object is a pool
   chunk in its block, and the growing object and the room after it are none:

       | header | object | object | growing ... room ...          |
                                  ^ object_base                   ^ limit

   Freed objects stay in the room as dead chunks, until it is claimed.  */

#include <obstack.h>

#include "heap.h"
#include "options.h"
#include "pools/pools.h"
#include "unset.h"

#pragma GCC visibility push(default)
__typeof__ (_obstack_begin) __memcheck_obstack_begin;
__typeof__ (_obstack_begin_1) __memcheck_obstack_begin_1;
__typeof__ (_obstack_newchunk) __memcheck_obstack_newchunk;
void __memcheck_obstack_free (struct obstack *stack, void *object);
struct obstack *__memcheck_obstack_claim (const struct obstack *stack,
                                          long size);
void *__memcheck_obstack_object (void *object, size_t size);
#pragma GCC visibility pop

typedef struct _obstack_chunk block_header;

/* Chunks that start before this are not the obstack's, but lie around it.  */
static uintptr_t
floor_of (const block_header *block)
{
  return (uintptr_t)&block->prev;
}

static void
add_chunk (uintptr_t start, size_t size, mc_trace_id trace)
{
  struct mc_chunk *host = mc_chunk_find (start);
  if (mc_options.obstacks && mc_pools_can_host (host)
      && mc_access_fits (host, start, size, true))
    mc_pools_add (host, start, size, trace);
}

static void
forget_from (const block_header *block, uintptr_t start)
{
  mc_pools_forget (start, (uintptr_t)block->limit - start);
}

/* Let no object of BLOCK hold ADDRESS.  Programs give back the tail of one by
   freeing from its middle.  */
static void
cut_at (const block_header *block, uintptr_t address)
{
  const struct mc_chunk *found = mc_pools_find (address);
  if (!found || found->start < floor_of (block))
    return;
  struct mc_chunk object = *found;
  mc_pools_forget (object.start, mc_chunk_size (&object));
  if (mc_chunk_is_live (&object) && object.start < address)
    add_chunk (object.start, address - object.start, object.trace);
}

static void
make_unset (const block_header *block, uintptr_t start, uintptr_t end)
{
  struct mc_chunk *host = mc_heap_find (block);
  if (host && mc_options.obstacks && mc_options.uninit && start < end)
    mc_unset_mark_unset (host, start, end - start);
}

/* The library has given STACK a new block, and moved the growing object there.
   FRAME is that of the entry point.  */
static void
adopt_block (struct obstack *stack, const void *frame)
{
  block_header *block = stack->chunk;
  mc_trace_id trace = mc_trace_capture (NULL, frame);
  mc_heap_adopt (block, trace);
  __memcheck_mark_set (stack, sizeof *stack, false);
  __memcheck_mark_set (block, stack->next_free - (char *)block, false);
  make_unset (block, (uintptr_t)stack->next_free, (uintptr_t)block->limit);
  /* With this, the first object is not taken for the pool's base.  */
  forget_from (block, floor_of (block));
  add_chunk (floor_of (block), 0, trace);
}

int
__memcheck_obstack_begin (struct obstack *stack, int size, int alignment,
                          void *(*allocate) (long), void (*release) (void *))
{
  int result = _obstack_begin (stack, size, alignment, allocate, release);
  adopt_block (stack, __builtin_frame_address (0));
  return result;
}

int
__memcheck_obstack_begin_1 (struct obstack *stack, int size, int alignment,
                            void *(*allocate) (void *, long),
                            void (*release) (void *, void *), void *data)
{
  int result
      = _obstack_begin_1 (stack, size, alignment, allocate, release, data);
  adopt_block (stack, __builtin_frame_address (0));
  return result;
}

void
__memcheck_obstack_newchunk (struct obstack *stack, int size)
{
  /* A block that has no object is given back.  */
  const block_header *old = stack->chunk;
  if (stack->object_base - old->contents <= stack->alignment_mask
      && !mc_pools_find ((uintptr_t)stack->object_base - 1))
    forget_from (old, floor_of (old));
  _obstack_newchunk (stack, size);
  adopt_block (stack, __builtin_frame_address (0));
  /* This is no tail call, which would take down the frame that is walked.  */
  __asm__ volatile("");
}

void
__memcheck_obstack_free (struct obstack *stack, void *object)
{
  uintptr_t start = (uintptr_t)object;
  const block_header *block = stack->chunk;
  uintptr_t used = (uintptr_t)stack->next_free;
  while (block
         && (start <= (uintptr_t)block || start > (uintptr_t)block->limit))
    {
      forget_from (block, floor_of (block));
      block = block->prev;
      used = block ? (uintptr_t)block->limit : 0;
    }

  if (block && mc_pools_exist)
    {
      const struct mc_chunk *first = mc_pools_find (start);
      if (first && first->start < start)
        cut_at (block, start);
      mc_pools_remove_all (
          start, (uintptr_t)block->limit - start + 1,
          mc_trace_capture (NULL, __builtin_frame_address (0)));
      make_unset (block, start, used);
    }
  obstack_free (stack, object);
  __memcheck_mark_set (stack, sizeof *stack, false);
}

struct obstack *
__memcheck_obstack_claim (const struct obstack *stack, long size)
{
  /* The byte after them decides which chunk NEXT_FREE then has.  */
  uintptr_t start = (uintptr_t)stack->object_base;
  long room = stack->chunk_limit - stack->next_free;
  size_t claimed = stack->next_free - stack->object_base
                   + (size < 0      ? 0
                      : size < room ? size + 1
                                    : room);
  if (claimed && mc_pools_meet (start, claimed))
    {
      cut_at (stack->chunk, start);
      mc_pools_forget (start, claimed);
    }
  return (struct obstack *)stack;
}

void *
__memcheck_obstack_object (void *object, size_t size)
{
  if (size)
    add_chunk ((uintptr_t)object, size,
               mc_trace_capture (NULL, __builtin_frame_address (0)));
  return object;
}
