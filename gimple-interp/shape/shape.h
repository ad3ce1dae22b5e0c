/* Shape analysis: what a unit does to its heap, for all inputs.

   Each entry point is run over shape graphs.  A node of a graph is one block,
   or a summary of any number of linked blocks:

       list = NULL;                      list --> [ list of 1+ ] --> NULL
       while (more ())
         list = new_node (list);         list --> NULL

   A fault in such a graph may be an artefact of the summary, so it becomes a
   finding only if a second search, which summarizes nothing, reaches it too.
   This header is all that a client needs.  */

#ifndef MEMCHECK_SHAPE_H
#define MEMCHECK_SHAPE_H

#include "ir/ir.h"

enum shape_node_kind
{
  /* One block of the heap.  */
  SHAPE_NODE_HEAP,
  /* A variable, in memory or in a register, or a literal.  */
  SHAPE_NODE_VARIABLE,
  /* A block that was freed, or a variable whose scope has ended.  */
  SHAPE_NODE_DEAD,
  /* One or more blocks, linked singly, doubly or as a tree.  */
  SHAPE_NODE_LIST,
  SHAPE_NODE_DOUBLE_LIST,
  SHAPE_NODE_TREE
};

enum shape_edge_kind
{
  SHAPE_EDGE_POINTER,
  SHAPE_EDGE_NULL,
  SHAPE_EDGE_UNSET,
  /* Any other value.  TEXT says what is known of it.  */
  SHAPE_EDGE_VALUE
};

/* A field of a node, and what it holds.  */
struct shape_edge
{
  enum shape_edge_kind kind;
  int64_t offset;
  /* For a pointer, a node and an offset in it.  */
  uint32_t target;
  int64_t target_offset;
  /* The target is the last block of a doubly linked list, not the first.  */
  bool to_last;
  const char *text;
};

struct shape_node
{
  enum shape_node_kind kind;
  /* The variable, or IR_NONE.  */
  ir_index variable;
  /* Where it was allocated or declared, or IR_NONE.  */
  ir_index place;
  /* A register that points to the start of such a block, for its type: both
     are IR_NONE if none is known.  */
  ir_index typed_function;
  ir_index typed_register;
  /* Of one block, or 0 if unknown.  */
  uint64_t size;
  /* The finding is about this node.  */
  bool is_culprit;
  IR_TABLE (struct shape_edge) edges;
};

struct shape_graph
{
  IR_TABLE (struct shape_node) nodes;
};

struct shape_event
{
  ir_index place;
  ir_index function;
  /* The entry point's is 0.  */
  uint32_t depth;
  const char *text;
};

struct shape_finding
{
  /* As in a report's tag: "use-after-free".  */
  const char *kind;
  ir_index place;
  ir_index function;
  const char *message;
  /* From the entry point on.  The last one is the fault itself.  */
  IR_TABLE (struct shape_event) path;
  struct shape_graph witness;
};

/* A graph that holds at the start of a block.  */
struct shape_invariant
{
  ir_index function;
  ir_index block;
  struct shape_graph graph;
};

enum shape_verdict
{
  SHAPE_PROVED,
  SHAPE_UNKNOWN,
  SHAPE_FAULTY
};

/* What a proof takes for granted.  */
enum shape_assumption
{
  /* Pointer parameters are unaliased, well-formed structures of their
     type.  */
  SHAPE_ASSUMES_PARAMETERS = 1,
  /* An allocation whose result is used untested succeeds.  */
  SHAPE_ASSUMES_ALLOCATION = 2,
  /* Functions of other units that get no pointer leave this unit's variables
     and blocks alone.  */
  SHAPE_ASSUMES_EXTERNALS = 4
};

struct shape_result
{
  /* The entry point.  */
  ir_index function;
  enum shape_verdict verdict;
  /* A set of enum shape_assumption.  */
  unsigned assumptions;
  /* Why, and where, if SHAPE_UNKNOWN.  The place can be IR_NONE.  */
  const char *reason;
  ir_index reason_place;
  /* Empty even if SHAPE_FAULTY, if earlier entry points reported them all.  */
  IR_TABLE (struct shape_finding) findings;
  IR_TABLE (struct shape_invariant) invariants;
};

struct shape_settings
{
  /* Any use of a dangling pointer's value is a fault.  */
  bool is_strict;
  bool wants_invariants;
};

/* RESULT, and all that it points to, lasts until the call returns.  */
typedef void shape_receiver (const struct shape_result *result, void *context);

/* Give RECEIVE the result for each entry point of UNIT, which is valid: main,
   or else each external function.  The work is bounded by counts that depend
   on the unit alone.  */
void shape_analyze (const struct ir_unit *unit,
                    const struct shape_settings *settings,
                    shape_receiver *receive, void *context);

#endif
