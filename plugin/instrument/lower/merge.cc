/* The last look at a function's markers.  */

#include "merge.h"

#include "emit.h"
#include "instrument/optimize/direction.h"
#include "instrument/optimize/epochs.h"
#include "instrument/optimize/hoist.h"
#include "instrument/optimize/offsets.h"
#include "instrument/optimize/proved-escapes.h"
#include "instrument/optimize/repeats.h"
#include "lookups.h"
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
  bool above_start_p (tree id, tree base, int64_t offset, gasm *stmt) const;

  lookup_table &m_lookups;
  std::vector<bounds_test> m_tests;
  /* The indices of the tests, by chunk id, base and epoch.  */
  std::map<std::tuple<tree, tree, unsigned>, std::vector<size_t>> m_index;
  /* The same for those that test the start, by chunk id.  */
  std::map<tree, std::vector<size_t>> m_start_tests;
};

/* Whether a test before STMT shows that OFFSET from BASE is not below the
   chunk ID.  A chunk's start never changes, so this holds in any epoch.  */
bool
access_merger::above_start_p (tree id, tree base, int64_t offset,
                              gasm *stmt) const
{
  const size_t max_candidates = 8;
  auto found = m_start_tests.find (id);
  if (found == m_start_tests.end ())
    return false;
  const std::vector<size_t> &tests = found->second;
  for (size_t i = 0; i < tests.size () && i < max_candidates; i++)
    {
      /* The first and the last are the likeliest to dominate.  */
      size_t tried = i % 2 ? tests.size () - 1 - i / 2 : i / 2;
      const bounds_test &earlier = m_tests[tests[tried]];
      if (earlier.low <= offset
          && dominated_by_p (CDI_DOMINATORS, gimple_bb (stmt),
                             gimple_bb (earlier.stmt))
          && not_below_p (base, earlier.base))
        return true;
    }
  return false;
}

void
access_merger::add (gasm *stmt, marker access, unsigned epoch)
{
  const size_t max_candidates = 16, max_accesses = 32;
  tree origin = marker_operand (stmt, 0);
  tree base = marker_operand (stmt, 1);
  strip_offset (base, access.offset, origin);
  bool looks_up;
  tree id = m_lookups.chunk_id (origin, stmt, access.channel, &looks_up);

  bool from_origin = access.offset >= 0 && not_below_p (base, origin);
  int64_t low = from_origin ? 0 : access.offset;
  bool is_forward = from_origin || access.flags & MARK_FORWARD;
  bool tests_start
      = !is_forward && !above_start_p (id, base, access.offset, stmt);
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
          earlier.tests_start |= tests_start;
          earlier.accesses.push_back ({ access, gimple_location (stmt) });
        }
      return remove_marker (stmt);
    }
  candidates.push_back (m_tests.size ());
  if (tests_start)
    m_start_tests[id].push_back (m_tests.size ());
  m_tests.push_back (
      { stmt,
        looks_up ? origin : NULL_TREE,
        id,
        base,
        low,
        high,
        is_write,
        tests_start,
        base == origin || (is_forward && !(access.flags & MC_SITE_CAST)),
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
      remove_proved_escapes (fun);
    }
  simplify_markers (fun);
  std::vector<std::pair<gasm *, unsigned>> markers;
  for (auto [stmt, epoch] : date_statements (fun))
    if (gasm *check = as_marker (stmt))
      markers.emplace_back (check, epoch);
  expand_slot_calls (fun);
  /* Emitting asks which of two statements comes first.  */
  renumber_gimple_stmt_uids (fun);
  lookup_table lookups;
  access_merger accesses (lookups);

  for (auto [stmt, epoch] : markers)
    {
      marker check = marker::of (stmt);
      if (check.kind == MARK_ACCESS)
        accesses.add (stmt, check, epoch);
      else if (check.kind == MARK_ESCAPE || check.kind == MARK_SPAN)
        {
          tree origin = marker_operand (stmt, 0);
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
