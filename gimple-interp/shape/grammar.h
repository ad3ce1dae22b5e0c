/* What a summary stands for: the trees of blocks that a grammar derives.

   A label names a kind of link, by the types at its ends and its offsets.  A
   rule describes a block that such a link can lead to.  A doubly linked list
   whose nodes may own a name has

       next: { next = child (next), prev = parent, name = child (name) }
       next: { next = null, prev = parent, name = null }
       name: { }

   and so on.  A summary derives one or more blocks from its root label.  If
   it has an exit, exactly one child with the exit label is not derived, but is
   the pointer in the summary's exit cell: that makes a list a segment, and
   gives a tree a hole.  The first block's parent is in the back cell.  A
   pointer that many blocks share is in a cell whose key is its label.

   A child can be a box: a structure whose exit and shared pointers all lead
   to the block that holds it, as those of a ring with an embedded head do.  */

#ifndef MEMCHECK_SHAPE_GRAMMAR_H
#define MEMCHECK_SHAPE_GRAMMAR_H

#include "run.h"

/* Sets of labels are words.  Label 0 stands for none.  */
#define SHAPE_MAX_LABELS 64
#define SHAPE_MAX_ATOMS 48

struct shape_label
{
  ir_index holder;
  ir_index target;
  int64_t offset;
  int64_t target_offset;
};

enum shape_atom_kind
{
  /* VALUE, which refers to nothing in the state.  */
  SHAPE_ATOM_VALUE,
  SHAPE_ATOM_RANGE,
  /* The rest are pointers, whose offset is VALUE's number.  */
  SHAPE_ATOM_SELF,
  SHAPE_ATOM_PARENT,
  SHAPE_ATOM_SHARED,
  SHAPE_ATOM_CHILD,
  SHAPE_ATOM_BOX,
  /* To the last block of the box that has LABEL.  */
  SHAPE_ATOM_TAIL
};

/* One cell of a rule.  It has no padding.  */
struct shape_atom
{
  int64_t offset;
  uint32_t size;
  uint8_t kind;
  uint8_t label;
  /* A box's exit label, and its shared labels that lead to its holder.  */
  uint16_t exit;
  uint64_t bound;
  /* What the shared pointers of a box add to their holder's address is in
     their labels.  This is what its exit adds.  */
  int64_t exit_offset;
  struct shape_value value;
  struct shape_range range;
};

struct shape_rule
{
  uint8_t label;
  struct shape_object block;
  IR_TABLE (struct shape_atom) atoms;
  /* The first rule that differs from this in its ranges alone.  */
  uint32_t family;
  bool has_parent;
  /* The labels of its children, its boxes and its shared pointers.  */
  uint64_t children;
  uint64_t boxes;
  uint64_t shared;
};

/* All the labels and rules of a run.  */
struct shape_rules
{
  struct shape_label labels[SHAPE_MAX_LABELS];
  uint32_t label_count;
  struct shape_rule items[SHAPE_MAX_RULES];
  uint32_t count;
};

static inline uint64_t
shape_bit (unsigned label)
{
  return (uint64_t)1 << label;
}

/* The first rule of GRAMMAR from number FROM on, or null.  */
const struct shape_rule *shape_next_rule (const struct shape_run *run,
                                          const struct shape_grammar *grammar,
                                          uint32_t from);

#define SHAPE_FOR_EACH_RULE(rule, run, grammar) \
  for (const struct shape_rule *rule = shape_next_rule (run, grammar, 0); \
       rule; \
       rule = shape_next_rule (run, grammar, rule - (run)->rules->items + 1))

/* These end the path if there are too many labels or rules.  */
uint8_t shape_label (struct shape_run *run, struct shape_label label);

/* Only the label, the block and the atoms of RULE are read.  */
void shape_add_rule (struct shape_run *run, struct shape_grammar *grammar,
                     const struct shape_rule *rule);

/* Add the rules of MORE.  Gives whether GRAMMAR has changed.  */
bool shape_unite (struct shape_run *run, struct shape_grammar *grammar,
                  const struct shape_grammar *more);

/* Add the rules of SUMMARY, so that LABEL derives all that its root does.  */
void shape_adopt (struct shape_run *run, struct shape_grammar *grammar,
                  const struct shape_object *summary, uint8_t label);

/* The labels from which GRAMMAR derives a tree that has no exit.  */
uint64_t shape_closed_labels (struct shape_run *run,
                              const struct shape_grammar *grammar);

/* Those from which it derives one with the exit label EXIT.  CLOSED is the
   result of the above.  */
uint64_t shape_open_labels (struct shape_run *run,
                            const struct shape_grammar *grammar,
                            uint64_t closed, uint8_t exit);

/* Whether each child of RULE, but for atom SPARED, has a label in CLOSED.  */
bool shape_can_close (const struct shape_rule *rule, uint64_t closed,
                      uint32_t spared);

/* Drop the rules that SUMMARY cannot use.  Gives the labels of the shared
   pointers that it needs.  */
uint64_t shape_trim (struct shape_run *run, struct shape_object *summary);

/* Work out which of its backward pointers SUMMARY is sure to have.  */
void shape_classify (struct shape_run *run, struct shape_object *summary);

#endif
