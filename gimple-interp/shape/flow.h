/* What the analysis needs to know of a function's control flow: where paths
   meet, where loops begin, and where each register is last read.  In

       %1 = load %n, 8
       store %1, 0

   the store's first operand is a last use, unless a later one reads %1.  */

#ifndef MEMCHECK_SHAPE_FLOW_H
#define MEMCHECK_SHAPE_FLOW_H

#include "run.h"

enum shape_junction
{
  SHAPE_NO_JUNCTION,
  SHAPE_MERGE,
  /* Each cycle has one.  */
  SHAPE_LOOP_HEAD
};

struct shape_flow
{
  /* For each block, an enum shape_junction, and the set of registers that are
     live at its start.  */
  uint8_t *junctions;
  uint64_t *live;
  size_t words;
  /* For each operand, and for each instruction's result: whether the register
     is dead after the instruction.  */
  bool *is_last_use;
  bool *is_unused;
  /* For each instruction: whether all paths from its block soon end in a call
     such as abort.  */
  bool *is_doomed;
  /* For each block, the nearest one that all paths to it pass.  */
  ir_index *dominators;
  /* For each register, the block that has its variable's initializer, or
     IR_NONE.  */
  ir_index *homes;
};

/* That of FUNCTION.  If it is too large, gives null and ends the path.  */
const struct shape_flow *shape_flow (struct shape_run *run, ir_index function);
void shape_free_flow (struct shape_flow *flow);

/* Registers have no scopes, but a variable's has ended in any BLOCK that can
   be reached without passing its initializer.  */
bool shape_is_out_of_scope (const struct shape_flow *flow, ir_index index,
                            ir_index block);

static inline bool
shape_is_member (const uint64_t *set, size_t index)
{
  return set[index / 64] >> index % 64 & 1;
}

#endif
