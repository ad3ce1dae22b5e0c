/* A snapshot has a copy of each block that its roots reached at a label.

       ensures \forall integer i; 0 <= i < n ==> a[i] == \old (a[i]) + 1;

   saves A's block on entry: its bounds, its bytes, and which were unset.  A
   block that was not saved is taken to be as it is now.  Memory of no known
   block has no bounds, so only a window of it is saved.  */

#ifndef MEMCHECK_CONTRACTS_SNAPSHOT_H
#define MEMCHECK_CONTRACTS_SNAPSHOT_H

#include "contracts/activation.h"

struct mc_saved_block
{
  struct mc_chunk chunk;
  /* Null if the block had ended.  */
  const char *bytes;
  /* A bit for each byte that was unset, or null if none was.  */
  const uint8_t *unset;
  /* Its pointers have been followed, or it waits for that.  */
  bool is_followed;
  /* Among the waiting blocks, or among the windows.  */
  struct mc_saved_block *next;
};

/* What AT has for a pointer from ORIGIN to the range, which need not fit in
   it.  Null if it has nothing, as for MC_HERE.  */
const struct mc_saved_block *mc_snapshot_find (mc_snapshot at,
                                               uintptr_t origin,
                                               uintptr_t address, size_t size);

/* The offset of the first unset byte of a range that fits, or SIZE.  */
size_t mc_snapshot_unset (const struct mc_saved_block *block,
                          uintptr_t address, size_t size);

void mc_snapshots_end (struct mc_contract_thread *thread,
                       struct mc_activation *activation);

#endif
