/* The test before a loop that has two copies (versions.h).  It gathers doubts:
   words that must all be 0 for the fast copy to run.  */

#ifndef MEMCHECK_LOOP_GUARD_H
#define MEMCHECK_LOOP_GUARD_H

#include "instrument/builder.h"

namespace memcheck
{

/* An operand that moves by STEP in each round, from BASE + OFFSET.  */
struct progression
{
  bool
  parallel_p (const progression &other) const
  {
    return step == other.step && operand_equal_p (base, other.base);
  }

  tree base;
  int64_t offset;
  int64_t step;
};

class loop_guard
{
public:
  explicit loop_guard (class loop *each)
      : guarded (each), code (DECL_SOURCE_LOCATION (current_function_decl))
  {
  }

  bool invariant_p (tree value) const;

  /* Whether an OPERAND of STMT is a progression with a known end.  */
  bool find_progression (gasm *stmt, unsigned operand, progression *found);

  /* The least and the greatest value of VALUES without its offset, as
     words.  */
  std::pair<tree, tree> span (const progression &values);

  /* How often the latch can run at the most, or null if that is unknown.  */
  tree rounds ();

  void doubt (tree word);

  class loop *const guarded;
  /* What runs before the loop.  */
  builder code;
  tree doubts = builder::word (0);

private:
  tree count_rounds ();

  tree m_rounds = NULL_TREE;
  bool m_has_counted = false;
};

}

#endif
