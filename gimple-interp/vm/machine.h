/* Threads, frames and calls.

   All of the program's threads take turns on the process's one thread.  The
   frames of each lie in a stack of its own, so a call is no call of the host:

       thread->frame -> [ free_list: its slots, its locals ]
                  caller -> [ main: its slots, its locals ]  CALL is here

   Only a library's call back into the program nests vm_run.  */

#ifndef MEMCHECK_VM_MACHINE_H
#define MEMCHECK_VM_MACHINE_H

#include "program.h"

struct vm_frame
{
  /* Null in a thread's first frame.  */
  struct vm_frame *caller;
  /* The op of CALLER that made this frame.  */
  const struct vm_op *call;
  struct vm_function *function;
  /* The variadic arguments, laid out as on the machine's stack, or null.  */
  struct mc_chunk *arguments;
  /* The last block from ALLOCA, which is linked to the earlier ones.  */
  struct vm_alloca *allocas;
  /* An enum vm_return.  */
  uint16_t on_return;
  /* 0 in a new frame.  See explore/frames.h.  */
  uint16_t is_imaged;
  /* Differs between any two frames of a re-entered function.  */
  uint32_t serial;
  /* First a pointer to each local, which is null outside its life.  Then the
     registers.  */
  struct vm_value slots[];
};

struct vm_alloca
{
  struct vm_alloca *previous;
  struct mc_chunk *area;
  /* 1 for the first.  */
  uint64_t number;
};

enum vm_return
{
  /* The result goes to CALL's register, and the caller goes on.  */
  VM_RETURN_TO_CALLER,
  /* The result goes to the thread's RESULT, and CALL is made again.  */
  VM_RETURN_AND_RETRY,
  /* The result goes there too, and vm_run returns.  */
  VM_RETURN_TO_HOST,
  /* As the first, and the two agree on a result that fits one slot.  */
  VM_RETURN_QUICKLY
};

/* Enough for a complex long double.  */
#define VM_RESULT_SLOTS 4

struct vm_thread
{
  /* Both are up to date whenever the dispatch loop calls anything.  NEXT is
     the op that is running, or will.  */
  struct vm_frame *frame;
  const struct vm_op *next;
  /* The memory for its frames.  */
  char *stack;
  char *stack_end;
  /* For each thread-local of the program, null until it is used.  */
  struct mc_chunk **thread_locals;
  struct vm_value result[VM_RESULT_SLOTS];
  /* The innermost vm_run on its machine stack: see nest.h.  */
  struct vm_nest *nest;
  /* The rest is the scheduler's.  */
  struct vm_schedule *schedule;
};

extern struct vm_thread *vm_current;

/* A call, as an intrinsic or a library gets it.  */
struct vm_call
{
  struct vm_function *function;
  /* The types of this call's result and arguments, as indices of TYPES.  */
  const struct ir_signature *signature;
  const struct ir_type *types;
  /* The first slot of each argument.  */
  const struct vm_value *const *arguments;
  /* Slots for the result, which start as a set 0, and are normalized later.
     For an aggregate, this holds a pointer to where it goes, or a null one. */
  struct vm_value *result;
  /* From HINT_MEMBER.  Their origins are not filled in.  */
  unsigned hint_count;
  const struct mc_hint *hints;
  /* Null at first.  native.c keeps here what it has prepared for the op.  */
  void **cache;
};

/* Argument I, or a set 0 if the call lacks it.  Scalars are known to be set,
   unless the function is one of GCC's built-ins.  */
static inline struct vm_value
vm_argument (const struct vm_call *call, unsigned i)
{
  return i < call->signature->parameters.count ? *call->arguments[i]
                                               : vm_integer (0);
}

static inline const struct ir_type *
vm_argument_type (const struct vm_call *call, unsigned i)
{
  return call->types + call->signature->parameters.items[i];
}

/* A thread with no frame.  Its stack holds what would fit STACK_SIZE bytes of
   a machine's stack.  */
struct vm_thread *vm_thread_new (size_t stack_size);
/* Ends its locals and its thread-locals.  */
void vm_thread_delete (struct vm_thread *thread);

/* For restored states.  The first deletes THREAD but ends no area, and the
   second takes that back.  */
void vm_thread_retire (struct vm_thread *thread);
void vm_thread_revive (struct vm_thread *thread, struct vm_schedule *schedule);

/* Give THREAD a frame for CALL->function, which has a body, and make it go on
   there.  Uses the signature, types and arguments of CALL, and its result if
   that is an aggregate.  CHAIN is the static chain.  */
void vm_enter (struct vm_thread *thread, const struct vm_call *call,
               struct vm_value chain, enum vm_return on_return);

/* The same for a function of COUNT pointers or integers, whose result is
   ignored or is one.  FUNCTION need have no body.  */
void vm_enter_simply (struct vm_thread *thread, struct vm_function *function,
                      const struct vm_value *arguments, unsigned count,
                      enum vm_return on_return);

/* Drop the frames of THREAD above FRAME, which may be null.  */
void vm_unwind (struct vm_thread *thread, struct vm_frame *frame);

/* How many blocks FRAME has from ALLOCA.  */
static inline uint64_t
vm_alloca_count (const struct vm_frame *frame)
{
  return frame->allocas ? frame->allocas->number : 0;
}

/* End all but the first KEPT of those.  */
void vm_end_allocas (struct vm_frame *frame, uint64_t kept);

/* Let the call at THREAD's NEXT give VALUE, and go on after it.  */
void vm_finish_call (struct vm_thread *thread, struct vm_value value);

/* The op at the label whose address is ADDRESS in FUNCTION, or null.  */
const struct vm_op *vm_label (const struct vm_function *function,
                              uintptr_t address);

/* The instruction that OP of FUNCTION came from.  */
const struct ir_instruction *vm_source (const struct vm_function *function,
                                        const struct vm_op *op);

/* Call VISIT for each register of FRAME that may yet be read, when it is at
   OP, or is waiting for the call there.  With NAMED, also for each other that
   is a pointer variable of the program's, or an integer one that has an
   address in the heap.  */
void
vm_visit_registers (struct vm_frame *frame, const struct vm_op *op, bool named,
                    void (*visit) (struct vm_value *slots,
                                   const struct ir_type *type, void *data),
                    void *data);

/* Run threads until a frame with VM_RETURN_TO_HOST returns.  */
void vm_run (void);

/* The dispatch loop calls vm_poll (see threads.h) once this many jumps back
   and calls have been made.  A signal handler may set it to 0.  */
extern volatile int32_t vm_fuel;

/* If this is set before anything is compiled, it is called before each BRANCH.
   It may change the current thread, or its frame and next op.  */
extern void (*vm_branch_observer) (void);

struct vm_settings
{
  bool strict;
  /* Each access goes through vm_observer: see memory.h.  Set before anything
     is compiled.  */
  bool observed;
  /* Without this, the observer may miss reads, and an op may do the work of
     several instructions, so that no state can be saved at an access.  */
  bool observes_all;
};

extern struct vm_settings vm_settings;

/* Whether ordering pointers into two areas needs a closer look.  */
static inline bool
vm_relates_areas (void)
{
  return vm_settings.strict || vm_program.asks_for_frames;
}

#endif
