/* Where the activations of contracts have come from.  */

#include "contracts.h"

#include "contracts/activation.h"
#include "records.h"
#include "vm/foreign.h"
#include "vm/host.h"
#include "vm/schedule.h"

/* The state in which OP last took something for ACTIVATION.  */
struct origin
{
  const struct mc_activation *activation;
  const struct vm_op *op;
  mc_hash hash;
};

static MC_ARRAY (struct origin) origins;

static struct mc_contract_thread *
record_of (const struct vm_schedule *schedule)
{
  return vm_contract_threads[schedule->id];
}

static bool
is_open (const struct mc_activation *activation)
{
  VM_FOR_EACH_SCHEDULE (schedule)
    if (record_of (schedule))
      for (const struct mc_activation *open
           = record_of (schedule)->activations;
           open; open = open->outer)
        if (open == activation)
          return true;
  return false;
}

/* An activation that begins may have the address of one that has ended, so
   those are forgotten first.  */
static void
forget_ended (void)
{
  if (!origins.count)
    return;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (record_of (schedule))
      mc_activations_reap (record_of (schedule));
  size_t count = 0;
  for (size_t i = 0; i < origins.count; i++)
    if (is_open (origins.items[i].activation))
      origins.items[count++] = origins.items[i];
  origins.count = count;
}

/* CALL takes something for the innermost activation, or begins it.  */
static enum vm_outcome
take (struct vm_call *call)
{
  forget_ended ();
  vm_call_native (call);
  struct origin origin
      = { record_of (vm_self ())->activations, vm_current->next,
          mc_hash_mix (explore_hash (), vm_self ()->id, 0) };
  size_t i = 0;
  while (i < origins.count
         && (origins.items[i].activation != origin.activation
             || origins.items[i].op != origin.op))
    i++;
  EXPLORE_RESERVE (origins, i + 1);
  origins.items[i] = origin;
  origins.count += i == origins.count;
  return VM_DONE;
}

void
explore_contracts_adapt (struct vm_function *function)
{
  static const char *const takers[]
      = { "__memcheck_contract_enter", "__memcheck_snapshot_begin",
          "__memcheck_integer_keep", "__memcheck_assigns_begin" };
  for (size_t i = 0; i < sizeof takers / sizeof *takers; i++)
    if (strcmp (function->name, takers[i]) == 0)
      function->intrinsic = take;
}

bool
explore_contracts_are_clear (void)
{
  forget_ended ();
  return !origins.count;
}

void
explore_contracts_clear (void)
{
  if (!origins.count)
    return;
  VM_FOR_EACH_SCHEDULE (schedule)
    if (record_of (schedule))
      mc_activations_end (record_of (schedule));
  origins.count = 0;
}

mc_hash
explore_contracts_hash (void)
{
  forget_ended ();
  mc_hash hash = 0;
  for (size_t i = 0; i < origins.count; i++)
    hash += origins.items[i].hash;
  return hash;
}
