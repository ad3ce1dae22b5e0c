/* How each operation of GIMPLE passes on the unset bits of its operands.  */

#ifndef MEMCHECK_SHADOW_RULES_H
#define MEMCHECK_SHADOW_RULES_H

#include "instrument/builder.h"

namespace memcheck
{

enum shadow_rule
{
  /* The result counts as set.  So it is for vector operations, where a lane
     that is never used may well be unset.  */
  RULE_SET,
  RULE_COPY,
  /* Each bit of the result comes from known bits of the operands.  */
  RULE_BITWISE,
  /* Likewise for bytes, where a value has a bit of shadow for each.  */
  RULE_BYTEWISE,
  /* A bit spoils those above it, as in a sum.  */
  RULE_CARRY,
  /* A bit spoils the whole result.  */
  RULE_ALL
};

struct operation
{
  /* Loads, stores and most calls have RULE_SET.  */
  explicit operation (gimple *stmt);

  /* Whether each unset bit of an operand leaves one in the result.  */
  bool loses_nothing_p () const;

  /* The result's shadow, from those of the operands.  These must be exact for
     RULE_BITWISE and RULE_BYTEWISE.  For RULE_CARRY the result is rough.  */
  tree apply (builder &b, const tree *shadows) const;

  shadow_rule rule = RULE_SET;
  tree_code code = ERROR_MARK;
  tree type = NULL_TREE;
  unsigned count = 0;
  tree operands[3] = {};
  /* The lowest bit that a BIT_FIELD_REF or a comparison looks at.  */
  unsigned first_bit = 0;
};

/* The exact shadow of a value of TYPE, from a rough one.  */
tree smear (builder &b, tree shadow, tree type);

}

#endif
