/* The last look at a function's markers.  */

#include "merge.h"

#include "direction.h"
#include "emit.h"
#include "epochs.h"
#include "hoist.h"
#include "lookups.h"
#include "offsets.h"
#include "repeats.h"
#include "slots.h"

namespace memcheck
{

namespace
{

class access_merger
{
public:
  explicit access_merger (lookup_table &lookups) : m_lookups (lookups) {}

  void add (gasm *stmt, marker access, unsigned epoch);
  void emit ();

private:
  lookup_table &m_lookups;
  std::vector<bounds_test> m_tests;
  /* The indices of the tests, by chunk id, base and epoch.  */
  std::map<std::tuple<tree, tree, unsigned>, std::vector<size_t>> m_index;
};

void
access_merger::add (gasm *stmt, marker access, unsigned epoch)
{
  const size_t max_candidates = 16, max_accesses = 32;
  tree origin = m_lookups.true_origin (marker_operand (stmt, 0), stmt);
  tree base = marker_operand (stmt, 1);
  strip_offset (base, access.offset, origin);
  bool looks_up;
  tree id = m_lookups.chunk_id (origin, stmt, access.channel, &looks_up);

  bool from_origin = access.offset >= 0 && not_below_p (base, origin);
  int64_t low = from_origin ? 0 : access.offset;
  int64_t high = access.offset + access.size;
  bool is_write = access.flags & MC_SITE_WRITE;

  std::vector<size_t> &candidates = m_index[{ id, base, epoch }];
  for (size_t i = candidates.size (), tried = 0;
       i-- > 0 && tried++ < max_candidates;)
    {
      bounds_test &earlier = m_tests[candidates[i]];
      if (!dominated_by_p (CDI_DOMINATORS, gimple_bb (stmt),
                           gimple_bb (earlier.stmt)))
        continue;
      if (earlier.low > low || earlier.high < high
          || earlier.is_write < is_write)
        {
          /* Only within a block is this access sure to follow that one.  */
          if (gimple_bb (earlier.stmt) != gimple_bb (stmt)
              || earlier.accesses.size () >= max_accesses)
            continue;
          earlier.low = MIN (earlier.low, low);
          earlier.high = MAX (earlier.high, high);
          earlier.is_write |= is_write;
          earlier.tests_start |= !from_origin;
          earlier.accesses.push_back ({ access, gimple_location (stmt) });
        }
      return remove_marker (stmt);
    }
  candidates.push_back (m_tests.size ());
  m_tests.push_back ({ stmt,
                       looks_up ? origin : NULL_TREE,
                       id,
                       base,
                       low,
                       high,
                       is_write,
                       !from_origin,
                       { { access, gimple_location (stmt) } } });
}

void
access_merger::emit ()
{
  for (const bounds_test &test : m_tests)
    emit_bounds_test (test);
}

}

void
merge_and_emit_markers (function *fun)
{
  summarize_epochs (fun);
  calculate_dominance_info (CDI_DOMINATORS);
  if (optimize)
    {
      loop_optimizer_init (LOOPS_NORMAL | LOOPS_HAVE_RECORDED_EXITS);
      hoist_markers (fun);
    }
  simplify_markers (fun);
  std::vector<dated_marker> markers = date_markers (fun);
  expand_slot_calls (fun);
  lookup_table lookups (markers);
  access_merger accesses (lookups);

  for (auto [stmt, epoch] : markers)
    {
      marker check = marker::of (stmt);
      if (check.kind == MARK_ACCESS)
        accesses.add (stmt, check, epoch);
      else if (check.kind == MARK_ESCAPE || check.kind == MARK_SPAN)
        {
          tree origin = lookups.true_origin (marker_operand (stmt, 0), stmt);
          tree id = lookups.chunk_id (
              origin, stmt, check.kind == MARK_SPAN ? check.channel : 0);
          (check.kind == MARK_SPAN ? emit_span : emit_escape) (stmt, check,
                                                               id);
        }
      else
        emit_marker (stmt, check);
    }
  accesses.emit ();
  if (optimize)
    loop_optimizer_finalize ();
  free_dominance_info (CDI_DOMINATORS);
}

}
