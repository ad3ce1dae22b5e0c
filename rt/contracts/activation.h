/* An activation is one call of a function that has an anchor.  It owns the
   call's snapshots, kept integers and `assigns' clauses.

       mc_anchor anchor;
       __memcheck_contract_enter (&anchor);    anchor = its activation
       longjmp (...);                          the chunk of ANCHOR dies

   No jump needs to be seen, then: an activation whose anchor has died is
   ended when the thread next enters or leaves one, or stores.  */

#ifndef MEMCHECK_CONTRACTS_ACTIVATION_H
#define MEMCHECK_CONTRACTS_ACTIVATION_H

#include "contracts/thread-record.h"

struct mc_activation
{
  struct mc_activation *outer;
  const mc_anchor *anchor;
  const struct mc_chunk *anchor_chunk;
  struct mc_saved_memory *snapshots;
  size_t open_clauses;
  /* Its own record is the last of these.  */
  struct mc_piece *pieces;
};

static inline struct mc_activation *
mc_activation_of (const mc_anchor *anchor)
{
  return (struct mc_activation *)*anchor;
}

/* End the innermost activations, as far as they have been abandoned.  */
void mc_activations_reap (struct mc_contract_thread *thread);

/* End all of them.  */
void mc_activations_end (struct mc_contract_thread *thread);

#endif
