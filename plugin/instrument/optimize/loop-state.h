/* Keeping the state of arrays outside the fast copy of a loop.

       if (no byte of a[0] to a[n - 1] is unset)
         { for (i = 0; i < n; i++) b[i] = a[i] + 1;       no test for the fill
           mark b[0] to b[n - 1] as set; }

   A load needs no test only if the loop stores nothing unset, which it might
   load again.  A store can wait only if no test is left to see it.  */

#ifndef MEMCHECK_LOOP_STATE_H
#define MEMCHECK_LOOP_STATE_H

#include "loop-guard.h"

namespace memcheck
{

class loop_state
{
public:
  /* MARKERS are all those of the loop.  */
  loop_state (loop_guard &guard, const std::vector<gasm *> &markers)
      : m_guard (guard), m_markers (markers)
  {
  }

  /* Add to the guard's doubts, and give whether the fast copy gains by it.
     Arrays are dealt with only if MAY_CALL.  Direct ones have no chunk to
     bound them, so for those the guard must also cover each RANGE marker.  */
  bool plan (bool may_call, bool has_all_ranges);

  /* Add the tests of arrays, once the rest of the guard is in place.  Gives
     all the doubts.  */
  tree test_arrays ();

  /* Make the loop the fast copy.  */
  void apply ();

  bool
  has_calls () const
  {
    return !m_loaded.empty () || !m_stored.empty ();
  }

private:
  /* The bytes [START, END) from each value of a progression.  */
  struct array
  {
    progression values;
    int64_t start;
    int64_t end;
    bool is_direct;
    /* As words, once the array is chosen.  */
    tree address = NULL_TREE;
    tree size = NULL_TREE;
  };

  void plan_shadow (tree shadow, int depth);
  bool zero_p (tree shadow, std::set<tree> &trusted) const;
  bool add_array (std::vector<array> &arrays, gasm *stmt, unsigned operand,
                  bool is_direct);
  bool plan_loads ();
  bool plan_stores ();
  void plan_arrays ();

  loop_guard &m_guard;
  const std::vector<gasm *> &m_markers;
  bool m_has_all_ranges = false;
  std::set<tree> m_seen;
  /* The words from before the loop that are 0 in the fast copy.  */
  std::vector<tree> m_zeros;
  std::vector<array> m_loaded;
  std::vector<array> m_stored;
  /* The markers whose loads, and whose stores, those arrays stand for.  */
  std::set<gimple *> m_loads;
  std::set<gimple *> m_stores;
  /* The USE markers that then cannot fire.  */
  std::set<gimple *> m_uses;
};

}

#endif
