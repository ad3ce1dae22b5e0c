/* The beginning and the end of activations, and the depth of recursion.  */

#include "contracts/activation.h"

#include "contracts/assigns.h"
#include "contracts/failure.h"
#include "contracts/snapshot.h"
#include "guest.h"
#include "stack.h"

enum
{
  /* The optimizer can make a loop of a recursion, which takes no stack.  */
  MAX_LOGIC_DEPTH = 10000000,
  /* Where the size of the stack is not known, as in a coroutine.  */
  MAX_BLIND_DEPTH = 10000,
  /* Left for the functions of a clause, and for its report.  */
  STACK_MARGIN = 24 << 10
};

static void
end_activation (struct mc_contract_thread *thread, struct mc_activation **link)
{
  struct mc_activation *activation = *link;
  *link = activation->outer;
  mc_assigns_abandon (thread, activation);
  mc_snapshots_end (thread, activation);
  struct mc_piece *pieces = activation->pieces;
  mc_pieces_drop (thread, &pieces);
}

/* The anchor's slot may hold another local by now.  */
static bool
is_abandoned (const struct mc_activation *activation)
{
  const struct mc_chunk *chunk = activation->anchor_chunk;
  return chunk->kind != MC_CHUNK_UNKNOWN
         && (!mc_chunk_is_live (chunk)
             || mc_activation_of (activation->anchor) != activation);
}

void
mc_activations_reap (struct mc_contract_thread *thread)
{
  while (thread->activations && is_abandoned (thread->activations))
    end_activation (thread, &thread->activations);
}

void
mc_activations_end (struct mc_contract_thread *thread)
{
  while (thread->activations)
    end_activation (thread, &thread->activations);
}

void
__memcheck_contract_enter (mc_anchor *anchor)
{
  MC_HOLD_THREAD (thread);
  *anchor = 0;
  mc_activations_reap (thread);

  struct mc_piece *pieces = NULL;
  struct mc_activation *activation
      = mc_piece_take (thread, &pieces, sizeof *activation);
  *activation = (struct mc_activation){
    .outer = thread->activations,
    .anchor = anchor,
    .anchor_chunk = mc_chunk_find ((uintptr_t)anchor),
    .pieces = pieces,
  };
  thread->activations = activation;
  *anchor = (mc_anchor)activation;
}

void
__memcheck_contract_leave (mc_anchor *anchor)
{
  MC_HOLD_THREAD (thread);
  mc_activations_reap (thread);
  /* Coroutines leave in any order.  If one has moved to another thread, the
     first will find its activation abandoned.  */
  struct mc_activation **link = &thread->activations;
  while (*link && *link != mc_activation_of (anchor))
    link = &(*link)->outer;
  if (*link)
    end_activation (thread, link);
}

static bool
has_room_at (unsigned long depth)
{
  if (mc_guest)
    return mc_guest->stack_room () > STACK_MARGIN;
  struct mc_stack_bounds stack = mc_stack_bounds ();
  uintptr_t here = (uintptr_t)__builtin_frame_address (0);
  return here > stack.low && here < stack.high
             ? here - stack.low > STACK_MARGIN
             : depth < MAX_BLIND_DEPTH;
}

int
__memcheck_contract_may_recurse (unsigned long depth)
{
  if (depth < MAX_LOGIC_DEPTH && (depth == 0 || has_room_at (depth)))
    return true;
  MC_HOLD_THREAD (thread);
  mc_failure_undefined (thread,
                        "a logic function is still recursing at a depth of "
                        "%lu, which is the limit here",
                        depth);
  return false;
}
