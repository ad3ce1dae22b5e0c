/* One shape graph, as the analysis keeps it: objects, and cells that say what
   some bits of an object hold.  After `p = malloc (16); p->next = NULL;':

       object 0, a frame        cell (0, register p) = pointer to object 1
       object 1, 16 bytes       cell (1, bits 64 to 127) = 0

   The other bits of object 1 are as its fill says, which is unset.  Frames
   and summaries are objects too, whose cells have keys in place of offsets,
   so one walk serves them all.  No register points to a summary.  */

#ifndef MEMCHECK_SHAPE_STATE_H
#define MEMCHECK_SHAPE_STATE_H

#include "ir/builder.h"

typedef __int128 shape_integer;

struct shape_range
{
  shape_integer low;
  shape_integer high;
};

enum shape_value_kind
{
  SHAPE_UNSET,
  /* Some bits may be unset.  */
  SHAPE_BLURRED,
  /* These two are right modulo 2 to the size of their cell.  */
  SHAPE_CONSTANT,
  SHAPE_SYMBOL,
  /* Set, and no pointer to an object.  */
  SHAPE_ANY,
  /* A null that the program has not tested.  INDEX is an enum shape_excuse,
     and NUMBER is the same in all its copies.  */
  SHAPE_UNTESTED,
  /* NUMBER bytes into the unit's symbol INDEX.  */
  SHAPE_ADDRESS,
  /* NUMBER bytes into object INDEX, or into a summary's first block.  */
  SHAPE_POINTER,
  /* The same, for the block of a summary that holds its exit.  */
  SHAPE_LAST,
  /* Into some dead object.  */
  SHAPE_DANGLING
};

enum shape_excuse
{
  SHAPE_FAILED_ALLOCATION,
  SHAPE_NULL_PARAMETER,
  SHAPE_NULL_INPUT
};

struct shape_value
{
  uint32_t kind;
  uint32_t index;
  int64_t number;
};

struct shape_cell
{
  uint32_t object;
  /* Both in bits.  */
  uint32_t size;
  int64_t offset;
  struct shape_value value;
};

/* The keys of a frame's cells are these, then its registers, its locals and
   its allocas.  */
enum
{
  /* Where an aggregate result goes.  */
  SHAPE_KEY_TARGET = -4,
  /* The block that a failed realloc left, until the function returns.  */
  SHAPE_KEY_SPARED = -3,
  /* What the current call has returned.  */
  SHAPE_KEY_RESULT = -2,
  SHAPE_KEY_CALLER = -1
};

/* Those of a summary's are these, then the labels of shared pointers.  */
enum
{
  SHAPE_KEY_BACK = -2,
  SHAPE_KEY_EXIT = -1
};

enum shape_object_kind
{
  SHAPE_FRAME,
  SHAPE_HEAP,
  SHAPE_LOCAL,
  SHAPE_GLOBAL,
  SHAPE_SUMMARY
};

enum shape_fill
{
  SHAPE_FILL_UNSET,
  SHAPE_FILL_ZERO,
  SHAPE_FILL_ANY,
  /* Any string, with its terminator.  */
  SHAPE_FILL_TEXT,
  SHAPE_FILL_INITIALIZER,
  /* Any well-formed value of its layout.  */
  SHAPE_FILL_INPUT
};

enum shape_origin
{
  SHAPE_OWN,
  SHAPE_FROM_CALLER,
  /* From the caller, by a link of a block of the same type.  */
  SHAPE_FROM_CALLERS_LINK
};

/* What must be equal for two objects to be alike.  It has no padding.  */
struct shape_form
{
  uint8_t kind;
  uint8_t fill;
  uint8_t origin;
  bool is_dead;
  /* It may have more than SIZE bytes.  */
  bool is_open;
  bool is_constant;
  /* Labels, for a summary.  */
  uint8_t root;
  uint8_t exit;
  ir_index layout;
  /* A frame's function, a local's variable or a global's symbol.  The frame
     that stands for an unseen caller has IR_NONE.  */
  ir_index name;
  union
  {
    uint32_t size;
    /* A frame's current instruction.  */
    ir_index next;
  };
};

#define SHAPE_MAX_SIZE (1 << 27)
#define SHAPE_MAX_RULES 512

/* A set of rules.  */
struct shape_grammar
{
  uint64_t words[SHAPE_MAX_RULES / 64];
};

struct shape_object
{
  struct shape_form form;
  /* For pictures and messages alone.  */
  ir_index place;
  ir_index typed_function;
  ir_index typed_register;
  /* A summary's first block can be reached from its last.  */
  bool is_two_way;
  /* Its first block is sure to hold the back pointer.  */
  bool holds_back;
  struct shape_grammar grammar;
};

struct shape_width
{
  uint8_t bits;
  bool is_signed;
};

/* An unknown integer.  */
struct shape_symbol
{
  struct shape_range range;
  /* A value of the range that it does not have.  */
  shape_integer hole;
  bool has_hole;
  bool is_tested;
  /* If it is known to be the result of an operation.  That of IR_OP_COMPARE
     is the sign of the difference.  */
  bool is_derived;
  uint16_t opcode;
  struct shape_width width;
  struct shape_value operands[2];
  /* How the exact search came by it, or null.  */
  struct shape_term *term;
};

/* An array member that an argument of the next call points into.  */
struct shape_hint
{
  struct shape_value start;
  uint64_t size;
};

struct shape_state
{
  IR_TABLE (struct shape_object) objects;
  /* By object, then by offset.  They do not overlap.  */
  IR_TABLE (struct shape_cell) cells;
  IR_TABLE (struct shape_symbol) symbols;
  /* The frame that is running.  */
  uint32_t top;
  /* Which recursive call this is within, or 0.  */
  uint32_t context;
  /* The answer to the next shape_choose, or 0 if it is open.  */
  uint32_t choice;
  /* Loop heads that were passed since the last decision on unknown data.  */
  uint32_t laps;
  bool has_decided;
  /* A pointer has gone since the last search for leaks.  */
  bool may_leak;
  /* The path took a branch that nothing is known about.  */
  bool is_unconfirmed;
  /* It took one that the entry point's callers may never cause.  */
  bool is_speculative;
  /* It called a function of another unit for its effects alone.  */
  bool has_called_out;
  struct shape_hint hints[2];
  const struct shape_trace *trace;
};

static inline struct shape_value
shape_value (enum shape_value_kind kind, uint32_t index, int64_t number)
{
  return (struct shape_value){ kind, index, number };
}

static inline struct shape_value
shape_plain (enum shape_value_kind kind)
{
  return shape_value (kind, 0, 0);
}

static inline struct shape_value
shape_constant (int64_t number)
{
  return shape_value (SHAPE_CONSTANT, 0, number);
}

static inline struct shape_value
shape_pointer (uint32_t object, int64_t offset)
{
  return shape_value (SHAPE_POINTER, object, offset);
}

static inline bool
shape_same (struct shape_value a, struct shape_value b)
{
  return a.kind == b.kind && a.index == b.index && a.number == b.number;
}

/* Whether VALUE's index is an object.  */
static inline bool
shape_is_edge (struct shape_value value)
{
  return value.kind == SHAPE_POINTER || value.kind == SHAPE_LAST;
}

static inline bool
shape_is_number (struct shape_value value)
{
  return value.kind >= SHAPE_CONSTANT && value.kind <= SHAPE_ANY;
}

static inline bool
shape_is_null (struct shape_value value)
{
  return value.kind == SHAPE_UNTESTED
         || shape_same (value, shape_constant (0));
}

static inline struct shape_form *
shape_form (const struct shape_state *state, uint32_t object)
{
  return &state->objects.items[object].form;
}

/* The body must not add or remove cells.  */
#define SHAPE_FOR_EACH_CELL(cell, state) \
  for (struct shape_cell *cell = (state)->cells.items; \
       cell < (state)->cells.items + (state)->cells.count; cell++)

#define SHAPE_FOR_EACH_CELL_OF(cell, state, owner) \
  for (struct shape_cell *cell = shape_seek (state, owner, INT64_MIN); \
       cell < (state)->cells.items + (state)->cells.count \
       && cell->object == (owner); \
       cell++)

/* COUNT zeroed items.  The process aborts if memory runs out.  */
void *shape_zeros (size_t count, size_t size);

struct shape_state *shape_copy_state (const struct shape_state *state);
void shape_free_state (struct shape_state *state);

uint32_t shape_add_object (struct shape_state *state,
                           enum shape_object_kind kind);

/* End the life of OBJECT, and drop its cells.  */
void shape_kill (struct shape_state *state, uint32_t object);

/* The first cell that is not before OFFSET in OBJECT.  */
struct shape_cell *shape_seek (const struct shape_state *state,
                               uint32_t object, int64_t offset);

/* The value of the cell that starts at KEY, or an unset one.  */
struct shape_value shape_get (const struct shape_state *state, uint32_t object,
                              int64_t key);

/* Add or replace that cell.  */
void shape_put (struct shape_state *state, uint32_t object, int64_t key,
                uint32_t size, struct shape_value value);

/* Drop the cells that start from FIRST to LAST.  */
void shape_erase (struct shape_state *state, uint32_t object, int64_t first,
                  int64_t last);

/* Whether a cell has the null of a failed allocation, still untested.  */
bool shape_ignores_failure (const struct shape_state *state);

/* A walk along the edges, breadth first.  */
struct shape_walk
{
  /* Each object's position in ORDER, or IR_NONE.  */
  uint32_t *positions;
  uint32_t *order;
  uint32_t count;
};

/* Walk from START, or from the running frame and the globals if it is
   IR_NONE.  If IS_SURE, follow only the edges that every heap has.  */
struct shape_walk shape_walk (const struct shape_state *state, uint32_t start,
                              bool is_sure);
void shape_end_walk (struct shape_walk *walk);

/* Drop what cannot be reached, and number the rest in a fixed order.  */
void shape_canonicalize (struct shape_state *state);

#endif
