/* One search from one entry point, and how an instruction talks to it.

   An instruction changes the run's state in place.  One that has several
   outcomes asks which to take:

       if (shape_choose (run, 2))
         ... the allocation fails ...

   The answer is 0, and a copy of the state runs the instruction again for
   each other answer.  So until its last choice, an instruction may only
   refine the state, in such a way that it would not ask the same again.  */

#ifndef MEMCHECK_SHAPE_RUN_H
#define MEMCHECK_SHAPE_RUN_H

#include "shape.h"
#include "state.h"

enum shape_mode
{
  /* Summarize, and stop at the first fault, which may not be real.  */
  SHAPE_ABSTRACT,
  /* The same, but a variable holds its block even after its last use.  */
  SHAPE_ABSTRACT_HOLDING,
  /* Summarize, go on past faults, and record the graphs of each block.  */
  SHAPE_SURVEY,
  /* Summarize nothing, and try short paths first.  */
  SHAPE_EXACT
};

/* The steps of a path, last first.  A step is an event, if it has a text, or
   the condition that LEFT and RIGHT are in RELATION.  */
struct shape_trace
{
  const struct shape_trace *earlier;
  struct shape_event event;
  struct shape_term *left;
  struct shape_term *right;
  unsigned relation;
};

/* What the entry points of a unit share.  */
struct shape_analysis
{
  const struct ir_unit *unit;
  const struct shape_settings *settings;
  bool has_main;
  /* For each function, once it has been called.  */
  struct shape_flow **flows;
  /* Where findings have been reported.  */
  IR_TABLE (ir_index) reported;
  /* What lasts until the entry point's result has been received.  */
  IR_TABLE (void *) kept;
  struct shape_result result;
};

/* Why a search proves nothing.  */
struct shape_obstacle
{
  const char *reason;
  ir_index place;
};

struct shape_run
{
  struct shape_analysis *analysis;
  const struct ir_unit *unit;
  enum shape_mode mode;
  /* A unit of work is about what it takes to copy a cell.  */
  int64_t work;
  int64_t budget;
  bool is_over;
  unsigned assumptions;
  /* The first thing that it could not follow, and the first fault that it
     could not confirm.  */
  struct shape_obstacle doubt;
  struct shape_obstacle alarm;
  bool suspects_leak;
  bool is_spent;
  bool has_found;
  uint32_t serial;

  struct shape_state *state;
  const struct ir_function *function;
  const struct ir_instruction *instruction;
  ir_index place;
  /* The path has ended, so the instruction need not finish.  */
  bool has_ended;
  /* Copies of the state that shape_choose has made.  */
  IR_TABLE (struct shape_state *) forks;

  struct shape_rules *rules;
  struct shape_store *store;
  struct shape_calls *calls;
};

#define SHAPE_PRINTF(position) \
  __attribute__ ((format (printf, position, position + 1)))

/* Zeros, and a text, that last as the result does.  */
void *shape_keep (struct shape_run *run, size_t count, size_t size);
SHAPE_PRINTF (2)
const char *shape_format (struct shape_run *run, const char *format, ...);

/* The unit's string INDEX, which can be IR_NONE.  */
const char *shape_string (const struct shape_run *run, ir_index index);

/* Count the work of one pass over STATE.  */
void shape_charge (struct shape_run *run, const struct shape_state *state);

/* One of 0 to COUNT - 1.  */
uint32_t shape_choose (struct shape_run *run, uint32_t count);

/* The same, where the answer depends on unknown data.  If COUNT is 0, the
   path ends.  */
uint32_t shape_decide (struct shape_run *run, uint32_t count);

/* Add to the path.  TEXT must last as the result does.  */
void shape_note (struct shape_run *run, const char *text);
void shape_require (struct shape_run *run, struct shape_term *left,
                    unsigned relation, struct shape_term *right);

/* End the path, as the analysis cannot follow it.  */
SHAPE_PRINTF (2)
void shape_doubt (struct shape_run *run, const char *format, ...);

/* There can be no proof, but the path is still a real one, and the exact
   search goes on along it.  REASON must last as the result does.  */
void shape_waive_proof (struct shape_run *run, const char *reason);

/* End the path at a fault of KIND, about the object CULPRIT or IR_NONE.  */
SHAPE_PRINTF (4)
void shape_fault (struct shape_run *run, const char *kind, uint32_t culprit,
                  const char *format, ...);

/* Report the blocks that have just been lost, and go on without them.  */
void shape_check_leaks (struct shape_run *run);

#endif
