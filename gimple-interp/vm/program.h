/* The linked program: units whose symbols have addresses.  */

#ifndef MEMCHECK_VM_PROGRAM_H
#define MEMCHECK_VM_PROGRAM_H

#include "value.h"

struct vm_call;
struct vm_op;

enum vm_outcome
{
  /* The result is in place, and the thread goes on after the call.  */
  VM_DONE,
  /* Other threads run, and then this one makes the same call again.  */
  VM_BLOCKED,
  /* The thread's FRAME and NEXT have been set, or it has ended.  */
  VM_MOVED
};

/* A function that the interpreter provides itself.  */
typedef enum vm_outcome vm_intrinsic (struct vm_call *call);

struct vm_unit
{
  const struct ir_unit *ir;
  /* What each of its symbols stands for.  */
  struct vm_symbol **symbols;
  /* For each of its variables.  */
  const struct mc_variable **variables;
  /* The slots of each of its constants, null until vm_constant is asked.  */
  const struct vm_value **constants;
};

/* Anything that can be called.  It has a body, or else an intrinsic, or else
   native code, or else calling it is unsupported.  */
struct vm_function
{
  const char *name;
  const struct vm_unit *unit;
  const struct ir_function *body;
  vm_intrinsic *intrinsic;
  void *native;
  /* What the program and libraries see as its address: see foreign.h.  Null
     until it is asked for.  */
  void *address;

  /* The rest is filled in when the body is first called: see bytecode.h.  */
  const struct vm_op *code;
  size_t op_count;
  /* For each op.  */
  const struct ir_instruction **sources;
  struct vm_op_note *notes;
  /* The first op of each block, and the first slot of each register.  */
  uint32_t *block_starts;
  uint32_t *slots;
  uint32_t slot_count;
  uint32_t frame_size;
  /* The slots before this start as null pointers, but for the parameters.  */
  uint32_t cleared_slots;
  /* The slot that says where an aggregate result goes, or IR_NONE.  */
  uint32_t target_slot;
  struct vm_liveness *liveness;
};

struct vm_symbol
{
  const char *name;
  /* Null for data.  */
  struct vm_function *function;
  /* For data: where it is.  A thread-local's is that of its first value.  */
  struct vm_value address;
  /* For a thread-local of the program's, its declaration and its number.  */
  const struct mc_variable *thread_local;
  uint32_t thread_local_index;
  /* No unit or library defines it, and it is not weak.  */
  bool is_missing;
};

struct vm_program
{
  IR_TABLE (struct vm_unit *) units;
  struct vm_function *main;
  /* Some variable is missing.  */
  bool lacks_data;
  /* It calls __builtin_frame_address.  */
  bool asks_for_frames;
  uint32_t thread_local_count;
  /* In the order in which they are called.  */
  IR_TABLE (struct vm_function *) constructors;
  IR_TABLE (struct vm_function *) destructors;
};

extern struct vm_program vm_program;

/* Fill in vm_program.  Libraries are open by now.  A clash of definitions or
   a lack of main ends the process with an error.  */
void vm_link (const struct ir_unit *const *units, size_t count);

/* The value of ADDRESS, which UNIT holds.  */
struct vm_value vm_address (const struct vm_unit *unit,
                            const struct ir_address *address);

/* The symbol whose address OPERAND is a constant offset from, or null.  */
const struct vm_symbol *vm_symbol_of (const struct vm_unit *unit,
                                      struct ir_operand operand);
/* The same, only if that is a missing variable.  */
const struct vm_symbol *vm_missing_data (const struct vm_unit *unit,
                                         struct ir_operand operand);

/* The slots of constant INDEX of UNIT.  */
const struct vm_value *vm_constant (const struct vm_unit *unit,
                                    ir_index index);

#endif
