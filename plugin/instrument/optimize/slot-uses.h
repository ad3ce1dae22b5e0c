/* What a function does with the slot of a local, once calls are inlined.

       p = __memcheck_enter (...);      entry
       q = p + 4;                       a name, at offset 4
       ACCESS <p, q, size 4>            proved
       *q = 1;                          an access
       read_int (q);                    a loan
       __memcheck_leave (p);            an end

   The local is confined if its address has no other uses than these.  */

#ifndef MEMCHECK_SLOT_USES_H
#define MEMCHECK_SLOT_USES_H

#include "instrument/builder.h"

namespace memcheck
{

class slot_uses
{
public:
  /* ENTRY is a call of __memcheck_enter, for SIZE bytes.  Needs dominators.
     BUDGET bounds the blocks that are visited, and is charged for them.  */
  slot_uses (gcall *entry, uint64_t size, size_t &budget);

  /* The offset in the slot of POINTER, or -1 if it is none of its names.  */
  int64_t offset_of (tree pointer) const;

  /* The same for the memory REF, if it lies within the local.  */
  int64_t offset_of_memory (tree ref) const;

  /* Whether control can get from one of SOURCES to one of TARGETS within one
     life of the local.  Gives true if the budget runs out.  */
  bool leads_p (const std::vector<gimple *> &sources,
                const std::vector<gimple *> &targets) const;

  /* Whether one of STMTS can run while the local lives.  */
  bool spans_p (const std::vector<gimple *> &stmts) const;

  gcall *entry;
  uint64_t size;
  bool is_confined = true;
  /* Whether ENDS may lack one, which has the address by way of a PHI.  */
  bool has_hidden_end = false;
  std::vector<gimple *> ends;
  /* The ACCESS and ESCAPE markers that pass while the local lives.  */
  std::vector<gimple *> proved;
  /* Loads and stores.  */
  std::vector<gimple *> accesses;
  /* The markers that ask for its state, change it, or name it as the slot of
     an escape.  */
  std::vector<gimple *> markers;
  /* Calls that borrow it.  */
  std::vector<gimple *> loans;

private:
  void find_names ();
  bool search (const std::vector<gimple *> &sources,
               const std::vector<gimple *> &targets,
               const std::vector<gimple *> &barriers) const;
  bool within_p (tree pointer, int64_t offset, uint64_t count) const;
  bool visit (gimple *stmt);
  bool visit_marker (gasm *stmt);
  bool visit_call (gcall *call);

  std::map<tree, int64_t> m_offsets;
  /* Each statement that uses a name, and defines none.  */
  std::vector<gimple *> m_users;
  size_t &m_budget;
};

}

#endif
