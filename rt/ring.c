/* The slow half of rings: growth, sweeps and overflow.

   A longjmp or an exception leaves locals live.  They can be told by their
   frames, which lie below a running function on the same stack.  */

#pragma GCC target("general-regs-only")

#include "ring.h"

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>

#include "access.h"
#include "escape.h"
#include "heap.h"
#include "options.h"
#include "report/report.h"
#include "stack.h"

/* A ring starts with FIRST_BATCH_BYTES, but within these numbers of slots.  */
#define FIRST_BATCH_BYTES ((size_t)64 << 10)
#define MIN_FIRST_BATCH 2
#define MAX_FIRST_BATCH 64

/* From here on a slot is mapped as a large block.  */
#define MIN_LARGE_SLOT ((size_t)128 << 10)

/* The slots that each longjmp pays for looking at.  */
#define SWEEP_ALLOWANCE 2048

/* One block may hold the stacks of several coroutines.  Without their arrays,
   frames are small, so a gap this wide is taken for the end of a stack.  */
#define MAX_FRAME_GAP 1024
#define MAX_SWEEP_PASSES 8

#define REPEAT_ENTRIES 61

/* Optimized code can need less than the sum of its locals, so they may take
   twice their stack, and always this much.  */
#define MIN_LOCALS_LIMIT ((size_t)64 << 20)
#define UNKNOWN_STACK_SIZE ((size_t)512 << 20)

struct mc_variable_chunk mc_end_of_batch;

static inline bool
is_on (struct mc_stack_bounds stack, uintptr_t frame)
{
  return frame - stack.low < stack.high - stack.low;
}

static void
sweep_ring (struct mc_ring *ring, uintptr_t low, uintptr_t high)
{
  MC_FOR_EACH_SLOT (ring, slot)
    if (slot->frame >= low && slot->frame <= high && slot->frame)
      mc_slot_end (slot);
}

void
mc_thread_sweep (struct mc_thread_state *thread, uintptr_t low, uintptr_t high)
{
  for (unsigned i = 0; i < MC_RINGS; i++)
    sweep_ring (&thread->rings[i], low, high);
}

/* End the locals of the unbroken run of frames from HIGH down, in BLOCK.  */
static void
sweep_run (struct mc_thread_state *thread, const struct mc_chunk *block,
           uintptr_t high)
{
  uintptr_t lowest = high, before = 0;
  for (unsigned pass = 0; pass < MAX_SWEEP_PASSES && lowest != before; pass++)
    {
      before = lowest;
      for (unsigned i = 0; i < MC_RINGS; i++)
        MC_FOR_EACH_SLOT (&thread->rings[i], slot)
          if (slot->frame <= high && slot->frame >= block->start
              && slot->frame + MAX_FRAME_GAP >= lowest)
            {
              lowest = slot->frame < lowest ? slot->frame : lowest;
              mc_slot_end (slot);
            }
    }
}

/* End the locals at and below HIGH on its stack, if that is known.  */
static void
sweep_below (struct mc_thread_state *thread, uintptr_t high)
{
  struct mc_stack_bounds stack = mc_stack_bounds ();
  if (is_on (stack, high))
    mc_thread_sweep (thread, stack.low, high);
  else if (mc_chunk_is_live_block (mc_chunk_find (high)))
    sweep_run (thread, mc_chunk_find (high), high);
}

void
__memcheck_unwound (uintptr_t frame, int result)
{
  if (!result)
    return;
  mc_escape_unwound ();
  struct mc_thread_state *thread = mc_own_thread;
  if (!thread)
    return;
  thread->sweep_credit += SWEEP_ALLOWANCE;
  if (thread->sweep_credit >= thread->slot_count)
    {
      thread->sweep_credit = 0;
      sweep_below (thread, frame);
    }
}

/* An alternate stack can be an array on the thread's own stack, above the
   frames that the signal interrupted.  */
static bool
is_on_signal_stack (void)
{
  stack_t stack;
  return sigaltstack (NULL, &stack) == 0 && stack.ss_flags & SS_ONSTACK;
}

/* Where the latest local of SLOT's frame and call goes in a table.  */
static inline size_t
repeat_index (const struct mc_variable_chunk *slot)
{
  return (slot->frame ^ (uintptr_t)slot->variable) % REPEAT_ENTRIES;
}

/* One call in one frame has one local at a time, so those of earlier laps were
   abandoned, even above the running function.  */
static void
sweep_repeats (struct mc_ring *ring)
{
  struct mc_variable_chunk *latest[REPEAT_ENTRIES] = { NULL };
  /* The second pass knows the latest from its start.  */
  for (unsigned pass = 0; pass < 2; pass++)
    MC_FOR_EACH_SLOT (ring, slot)
      {
        if (!slot->frame)
          continue;
        struct mc_variable_chunk **other = &latest[repeat_index (slot)];
        if (!*other || (*other)->frame != slot->frame
            || (*other)->variable != slot->variable
            || (*other)->previous != slot->previous
            || ring->lap - slot->chunk.trace
                   <= ring->lap - (*other)->chunk.trace)
          *other = slot;
        else
          mc_slot_end (slot);
      }
}

/* Sweep for the function at FRAME, and count RING's live slots.  */
static size_t
reclaim (struct mc_ring *ring, uintptr_t frame)
{
  struct mc_stack_bounds stack = mc_stack_bounds ();
  uintptr_t below = (frame & ~(uintptr_t)1) - 1;
  if (!is_on (stack, frame))
    sweep_below (mc_own_thread, below);
  else if (!is_on_signal_stack ())
    sweep_ring (ring, stack.low, below);
  sweep_repeats (ring);

  size_t live = 0;
  MC_FOR_EACH_SLOT (ring, slot)
    live += slot->frame != 0;
  return live;
}

/* The stack that FRAME lies on, or a guess at it.  */
static struct mc_stack_bounds
stack_of (uintptr_t frame)
{
  struct mc_stack_bounds stack = mc_stack_bounds ();
  if (is_on (stack, frame))
    return stack;
  const struct mc_chunk *block = mc_chunk_find (frame);
  if (mc_chunk_is_live_block (block))
    return (struct mc_stack_bounds){ block->start, mc_chunk_end (block) };
  return (struct mc_stack_bounds){ frame, frame + UNKNOWN_STACK_SIZE };
}

size_t
mc_stack_locals_limit (size_t size)
{
  /* The program may have raised the limit since the bounds were found.  */
  struct rlimit limit;
  if (getrlimit (RLIMIT_STACK, &limit) == 0 && limit.rlim_cur > size)
    size = limit.rlim_cur < MC_MAX_STACK ? limit.rlim_cur : MC_MAX_STACK;
  return 2 * size > MIN_LOCALS_LIMIT ? 2 * size : MIN_LOCALS_LIMIT;
}

__attribute__ ((noinline)) void
mc_stack_overflow (const struct mc_variable *variable, size_t size,
                   size_t used)
{
  struct mc_report report = { .kind = MC_STACK_OVERFLOW };
  const char *name = mc_follow (&variable->name);
  if (variable->kind == MC_VARIABLE_ALLOCA)
    mc_report_say (&report, "an alloca block");
  else if (name && name[0])
    mc_report_say (&report, "'%.100s'", name);
  else
    mc_report_say (&report, "a local");

  if (size > PTRDIFF_MAX)
    mc_report_say (&report, " has the negative size %td", (ptrdiff_t)size);
  else
    mc_report_say (&report, " of %zu bytes does not fit on the stack", size);
  if (used)
    mc_report_say (&report, ", where locals already take %zu", used);
  if (variable->file && variable->kind != MC_VARIABLE_ALLOCA)
    mc_report_note (&report, variable, 0, "it is declared here");
  mc_report (&report);
  mc_report_finish ();
  mc_fatal ("the program has overflowed its stack");
}

static void
check_room (struct mc_thread_state *thread, uintptr_t frame, size_t size,
            const struct mc_variable *variable)
{
  struct mc_stack_bounds stack = stack_of (frame);
  size_t limit = mc_stack_locals_limit (stack.high - stack.low);
  if (size > limit)
    mc_stack_overflow (variable, size, 0);

  size_t used = 0;
  for (unsigned i = 0; i < MC_RINGS; i++)
    MC_FOR_EACH_SLOT (&thread->rings[i], slot)
      if (slot->frame >= frame - 1 && is_on (stack, slot->frame))
        used += mc_chunk_size (&slot->chunk);
  if (used + size > limit)
    mc_stack_overflow (variable, size, used);
}

/* Fill in the slots of BATCH, which lie from START on.  The first is the
   highest, for programs that ask which way their stack grows.  */
static bool
map_slots (struct mc_batch *batch, uintptr_t start, size_t slot_size)
{
  for (size_t i = batch->count; i-- > 0; start += slot_size)
    {
      struct mc_variable_chunk *slot = &batch->slots[i];
      slot->chunk.start = start;
      slot->chunk.read_end = ~(intptr_t)start;
      slot->chunk.write_end = -1;
      slot->chunk.size_class = __builtin_ctzl (slot_size);
      slot->chunk.kind = MC_CHUNK_UNUSED;
      slot->next = i + 1 < batch->count ? slot + 1 : &mc_end_of_batch;
      if (slot_size < MIN_LARGE_SLOT)
        mc_map_set (start, start + slot_size, mc_id_of_chunk (&slot->chunk));
      else if (!mc_map_add_large (start, start + slot_size, &slot->chunk))
        return false;
    }
  return true;
}

static size_t
first_batch_count (size_t slot_size)
{
  size_t count = FIRST_BATCH_BYTES / slot_size;
  return count < MIN_FIRST_BATCH   ? MIN_FIRST_BATCH
         : count > MAX_FIRST_BATCH ? MAX_FIRST_BATCH
                                   : count;
}

/* Add a batch after LAST, which is null for an empty ring.  */
static void
grow (struct mc_thread_state *thread, unsigned index, struct mc_batch *last)
{
  size_t slot_size = (size_t)1 << index;
  size_t count = last ? last->total : first_batch_count (slot_size);
  /* Slots that are larger than a page need room to be aligned.  */
  uintptr_t memory = (uintptr_t)mc_heap_slot_memory (
      (count + (slot_size > MC_PAGE)) * slot_size);
  struct mc_batch *batch
      = mc_chunks_allocate (sizeof *batch + count * sizeof batch->slots[0]);
  if (batch)
    {
      batch->count = count;
      batch->total = count + (last ? last->total : 0);
    }
  if (!memory || !batch
      || !map_slots (batch, MC_ALIGN_UP (memory, slot_size), slot_size))
    mc_fatal ("no memory for %zu more locals of up to %zu bytes", count,
              slot_size - 1);

  /* A signal handler may have added one meanwhile.  */
  struct mc_batch **link = last ? &last->next : &thread->rings[index].first;
  for (struct mc_batch *other = NULL; !__atomic_compare_exchange_n (
           link, &other, batch, false, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
       other = NULL)
    link = &other->next;
  thread->slot_count += count;
}

static void
begin_lap (struct mc_thread_state *thread, unsigned index)
{
  struct mc_ring *ring = &thread->rings[index];
  struct mc_cursor *cursor = &thread->cursors[index];
  struct mc_chunk fresh
      = { .trace = ++ring->lap, .size_class = index, .kind = MC_CHUNK_STACK };
  const char *stamp = (const char *)&fresh + offsetof (struct mc_chunk, trace);
  __builtin_memcpy (&cursor->stamps[false], stamp, sizeof *cursor->stamps);
  fresh.flags = mc_options.uninit ? MC_CHUNK_MAY_BE_UNSET : 0;
  __builtin_memcpy (&cursor->stamps[true], stamp, sizeof *cursor->stamps);
  ring->skipped = 0;
  ring->current = ring->first;
  cursor->slot = ring->first->slots;
}

/* Take the cursor, which is at the end of a batch, to the start of one.  Fails
   if the ring is crowded and has no further batch.  */
static bool
leave_batch (struct mc_thread_state *thread, unsigned index)
{
  struct mc_ring *ring = &thread->rings[index];
  struct mc_batch *batch = ring->current;
  if (batch && ring->skipped <= batch->total / 2)
    begin_lap (thread, index);
  else if (batch && batch->next)
    {
      ring->current = batch->next;
      thread->cursors[index].slot = batch->next->slots;
    }
  else
    return false;
  return true;
}

struct mc_variable_chunk *
mc_ring_step (unsigned index)
{
  struct mc_thread_state *thread = mc_own_thread;
  if (!thread)
    return NULL;
  __memcheck_cursors = thread->cursors;
  struct mc_cursor *cursor = &thread->cursors[index];
  struct mc_variable_chunk *slot = cursor->slot;
  while (mc_chunk_is_live (&slot->chunk))
    if (slot != &mc_end_of_batch)
      {
        thread->rings[index].skipped++;
        slot = cursor->slot = slot->next;
      }
    else if (leave_batch (thread, index))
      slot = cursor->slot;
    else
      return NULL;
  return slot;
}

/* Sweep a ring that is empty or crowded, or else add a batch to it.  */
static void
make_room (struct mc_thread_state *thread, unsigned index, uintptr_t frame,
           size_t size, const struct mc_variable *variable)
{
  struct mc_ring *ring = &thread->rings[index];
  struct mc_batch *batch = ring->current;
  bool is_crowded = !batch || 2 * reclaim (ring, frame) > batch->total;
  if (is_crowded && (batch || size >= MIN_LARGE_SLOT))
    check_room (thread, frame, size, variable);
  if (is_crowded)
    grow (thread, index, batch);
  if (!is_crowded || !batch)
    begin_lap (thread, index);
}

struct mc_variable_chunk *
mc_ring_advance (unsigned index, uintptr_t frame, size_t size,
                 const struct mc_variable *variable)
{
  if (index >= MC_RINGS)
    mc_stack_overflow (variable, size, 0);
  struct mc_variable_chunk *slot;
  while (!(slot = mc_ring_step (index)))
    {
      int saved_errno = errno;
      make_room (mc_own_thread ? mc_own_thread : mc_thread_take (), index,
                 frame, size, variable);
      errno = saved_errno;
    }
  return slot;
}
