/* The dispatch loop.  ops.def says what each op does.  */

#include "bytecode.h"

#include <string.h>

#include "bitmap.h"
#include "step.h"
#include "strays.h"
#include "threads.h"
#include "uses.h"

volatile int32_t vm_fuel;
void (*vm_branch_observer) (void);

#define SLOT(offset) ((struct vm_value *)((char *)frame + (offset)))
#define R SLOT (op->r)
#define A SLOT (op->a)
#define B SLOT (op->b)

#define DISPATCH goto * op->handler
#define NEXT goto *(++op)->handler
/* Leave the op's instructions to vm_step, unless CONDITION holds.  */
#define REQUIRE(condition) \
  if (__builtin_expect (!(condition), 0)) \
  goto STEP

#define GIVE(value) \
  R->bits = (uint64_t)(value); \
  R->unset = 0; \
  NEXT

#define JUMP_BY(distance) \
  { \
    op = (const struct vm_op *)((const char *)op + (distance)); \
    if (__builtin_expect (--vm_fuel < 0, 0)) \
      goto poll; \
    DISPATCH; \
  }

/* Both forms of an op.  BODY sees the operands as the set words x and y.  */
#define PAIR(name, body) \
  name: \
    { \
      REQUIRE (!(A->unset | B->unset)); \
      uint64_t x = A->bits, y = B->bits; \
      body; \
    } \
  name##_K: \
  { \
    REQUIRE (!A->unset); \
    uint64_t x = A->bits, y = op->k; \
    body; \
  }

#define INTEGERS(name, body) \
  PAIR (name##_S32, body (int32_t, true)) \
  PAIR (name##_U32, body (uint32_t, false)) \
  PAIR (name##_S64, body (int64_t, true)) \
  PAIR (name##_U64, body (uint64_t, false))

#define CHECKED(builtin, type, is_signed) \
  type result; \
  REQUIRE (!builtin ((type)x, (type)y, &result) || !(is_signed)); \
  GIVE (result)
#define SUM(type, is_signed) CHECKED (__builtin_add_overflow, type, is_signed)
#define DIFFERENCE(type, is_signed) \
  CHECKED (__builtin_sub_overflow, type, is_signed)
#define PRODUCT(type, is_signed) \
  CHECKED (__builtin_mul_overflow, type, is_signed)
/* Only a divisor of 0 or -1 can fail.  */
#define QUOTIENT(type, is_signed) \
  REQUIRE (y + 1 > 1); \
  GIVE ((type)x / (type)y)
#define REMAINDER(type, is_signed) \
  REQUIRE (y + 1 > 1); \
  GIVE ((type)x % (type)y)
#define LEFT_SHIFT(type, is_signed) \
  REQUIRE (y < 8 * sizeof (type)); \
  GIVE ((type)(x << y))
#define RIGHT_SHIFT(type, is_signed) \
  REQUIRE (y < 8 * sizeof (type)); \
  GIVE ((type)x >> y)

#define FLOATS(name, operator) \
  PAIR (name##_F32, GIVE (of_float (as_float (x) operator as_float (y)))) \
  PAIR (name##_F64, GIVE (of_double (as_double (x) operator as_double (y))))

#define CONVERSION(name, value) \
  name: \
    { \
      REQUIRE (!A->unset); \
      uint64_t x = A->bits; \
      GIVE (value); \
    }

/* The one enum ir_relation that holds between A and B.  */
#define OUTCOME(a, b) \
  ((a) < (b)    ? IR_LESS \
   : (a) == (b) ? IR_EQUAL \
   : (a) > (b)  ? IR_GREATER \
                : IR_UNORDERED)

#define JUMP_IF(condition) \
  if (condition) \
    JUMP_BY (op->c) \
  NEXT

/* A pointer that has unset bits has no area, so the test of an access covers
   that too.  */
#define ACCESS(address, type, end) \
  struct mc_chunk *area = A->area; \
  REQUIRE ((address) >= area->start \
           && (intptr_t)((address) + sizeof (type)) <= area->end \
           && (intptr_t)(address) >= 0 && !(area->flags & MC_CHUNK_PARTIAL))

#define OBSERVE(address, type, is_write) \
  if (MC_UNLIKELY (is_write \
                       ? address - vm_unobserved.start >= vm_unobserved.size \
                       : vm_settings.observes_all)) \
    { \
      save (frame, op); \
      vm_observer (area, address, sizeof (type), is_write); \
    }

#define LOAD_AT(address_value, type, finish) \
  { \
    uintptr_t address = address_value; \
    ACCESS (address, type, read_end); \
    type value; \
    memcpy (&value, (const void *)address, sizeof value); \
    REQUIRE (!holds_fill (value, sizeof value) || !mc_is_tracked (area) \
             || is_set (address, sizeof value)); \
    finish; \
    OBSERVE (address, type, false) \
    GIVE (value); \
  }

#define LOADS(name, type, finish) \
  LOAD_##name : LOAD_AT (A->bits + op->k, type, finish) LOAD_##name##_INDEXED \
      : REQUIRE (!B->unset); \
  LOAD_AT (A->bits + B->bits * op->c + op->k, type, finish)

#define FIND_AREA \
  mc_chunk_id id = mc_map[value << (64 - MC_ADDRESS_BITS) \
                          >> (64 - MC_ADDRESS_BITS + MC_GRANULE_BITS)]; \
  REQUIRE (id && !(value >> MC_ADDRESS_BITS) && !vm_may_be_stray (value)); \
  R->area = mc_chunk_of_id (id)

#define STORE(name, type, condition) \
  name: \
    { \
      uintptr_t address = A->bits + op->k; \
      type value = (type)B->bits; \
      ACCESS (address, type, write_end); \
      REQUIRE (!B->unset && (condition)); \
      OBSERVE (address, type, true) \
      if (__builtin_expect (holds_fill (value, sizeof value), 0)) \
        mc_scalar_store (area, address, sizeof value, value, 0); \
      memcpy ((void *)address, &value, sizeof value); \
      NEXT; \
    }

static inline float
as_float (uint64_t bits)
{
  return (union {
           uint32_t bits;
           float value;
         }){ (uint32_t)bits }
      .value;
}

static inline double
as_double (uint64_t bits)
{
  return (union {
           uint64_t bits;
           double value;
         }){ bits }
      .value;
}

static inline uint32_t
of_float (float value)
{
  return (union {
           float value;
           uint32_t bits;
         }){ value }
      .bits;
}

static inline uint64_t
of_double (double value)
{
  return (union {
           double value;
           uint64_t bits;
         }){ value }
      .bits;
}

/* Whether one of the low SIZE bytes of WORD is the fill.  */
static inline bool
holds_fill (uint64_t word, size_t size)
{
  const uint64_t ones = UINT64_MAX / 0xff;
  if (size == 1)
    return (uint8_t)word == MC_FILL;
  uint64_t rest = word ^ MC_FILL_WORD;
  if (size <= sizeof (uint32_t))
    return ((uint32_t)rest - (uint32_t)ones) & ~(uint32_t)rest
           & (uint32_t)(ones << 7 & mc_low_bits (8 * size));
  return (rest - ones) & ~rest & ones << 7;
}

/* Whether each of the SIZE bytes at ADDRESS that is the fill was stored.  */
static __attribute__ ((noinline)) bool
is_set (uintptr_t address, size_t size)
{
  unsigned stored = mc_bitmap_get (address);
  for (size_t i = 0; i < size; i++)
    if (((const uint8_t *)address)[i] == MC_FILL && !(stored >> i & 1))
      return false;
  return true;
}

/* Field by field, as they were written: one wide load would stall.  */
static inline void
copy_value (struct vm_value *to, const struct vm_value *from)
{
  to->bits = from->bits;
  to->unset = from->unset;
  to->area = from->area;
}

static inline bool
is_within_area (uintptr_t address, const struct mc_chunk *area)
{
  return address >= area->start && (intptr_t)address <= area->read_end
         && (intptr_t)address >= 0;
}

static inline void
save (struct vm_frame *frame, const struct vm_op *op)
{
  vm_current->frame = frame;
  vm_current->next = op;
}

/* Make the frame of SITE's quick callee at FRAME, after CALLER.  False if an
   argument needs a closer look.  */
static inline bool
enter_quickly (struct vm_frame *frame, struct vm_frame *caller,
               const struct vm_op *op)
{
  const struct vm_call_site *site = op->site;
  struct vm_function *function = site->quick;
  uint32_t local_count = function->body->locals.count;
  struct vm_value *slot = frame->slots, *end = slot + function->cleared_slots;
  uint64_t unset = 0;
  for (uint32_t i = 0; i < local_count; i++)
    slot++->bits = 0;
  for (uint32_t i = 0; i < site->argument_count; i++, slot++)
    {
      copy_value (slot, vm_at (caller, site->arguments[i]));
      unset |= slot->unset;
    }
  while (slot < end)
    slot++->bits = 0;
  frame->caller = caller;
  frame->call = op;
  frame->function = function;
  frame->arguments = NULL;
  frame->allocas = NULL;
  frame->on_return = VM_RETURN_QUICKLY;
  frame->is_imaged = 0;
  frame->serial = 0;
  return !unset;
}

/* Gives the handlers if ASKS_FOR_HANDLERS, and does nothing else then.  Their
   addresses must be those of one copy of this function.  */
/* NOLINTBEGIN(readability-function-size): each op is a label in here.  */
static __attribute__ ((noipa)) const void *const *
dispatch (bool asks_for_handlers)
{
  static const void *const handlers[] = {
#define VM_OP(name) &&name,
#include "ops.def"
#undef VM_OP
  };
  if (asks_for_handlers)
    return handlers;

  struct vm_frame *frame;
  const struct vm_op *op;
  goto resume;

poll:
  save (frame, op);
  vm_poll ();
  goto resume;

OBSERVE:
  save (frame, op + 1);
  vm_branch_observer ();
  goto resume;

PAUSE:
  save (frame, op);
  vm_scheduler->pause ();
  goto resume;

STEP:
  save (frame, op);
  if (vm_step ())
    return NULL;
  if (--vm_fuel < 0)
    vm_poll ();
resume:
  frame = vm_current->frame;
  op = vm_current->next;
  DISPATCH;

  /* clang-format off */
MOVE:
  copy_value (R, A);
  NEXT;

CONSTANT:
  copy_value (R, op->constant);
  NEXT;

EXTEND_SIGNED:
  R->unset = (uint64_t)((int64_t)(A->unset << op->c) >> op->c);
  R->bits = (uint64_t)((int64_t)(A->bits << op->c) >> op->c);
  NEXT;

EXTEND_UNSIGNED:
  R->unset = A->unset << op->c >> op->c;
  R->bits = A->bits << op->c >> op->c;
  NEXT;

  INTEGERS (ADD, SUM)
  INTEGERS (SUB, DIFFERENCE)
  INTEGERS (MUL, PRODUCT)
  INTEGERS (DIV, QUOTIENT)
  INTEGERS (MOD, REMAINDER)
  INTEGERS (SHL, LEFT_SHIFT)
  INTEGERS (SHR, RIGHT_SHIFT)
  PAIR (AND, GIVE (x & y))
  PAIR (OR, GIVE (x | y))
  PAIR (XOR, GIVE (x ^ y))

NEGATE:
  REQUIRE (!A->unset && A->bits != op->k);
  GIVE (-A->bits);

ABSOLUTE:
  REQUIRE (!A->unset && A->bits != op->k);
  GIVE ((int64_t)A->bits < 0 ? -A->bits : A->bits);

  FLOATS (ADD, +)
  FLOATS (SUB, -)
  FLOATS (MUL, *)
  FLOATS (DIV, /)
  CONVERSION (SIGNED_TO_F32, of_float ((float)(int64_t)x))
  CONVERSION (SIGNED_TO_F64, of_double ((double)(int64_t)x))
  CONVERSION (F32_TO_F64, of_double (as_float (x)))
  CONVERSION (F64_TO_F32, of_float ((float)as_double (x)))
  CONVERSION (F32_TO_S32, (int32_t)as_float (x))
  CONVERSION (F64_TO_S32, (int32_t)as_double (x))

  PAIR (COMPARE_SIGNED, GIVE (!!(op->c & OUTCOME ((int64_t)x, (int64_t)y))))
  PAIR (COMPARE_UNSIGNED, GIVE (!!(op->c & OUTCOME (x, y))))

  PAIR (POINTER_ADD, R->area = A->area; GIVE (x + y * op->c))
  PAIR (POINTER_ADD_STRICT,
        REQUIRE (is_within_area (x + y * op->c, A->area));
        R->area = A->area;
        GIVE (x + y * op->c))

LOCAL:
  if (!A->bits)
    {
      save (frame, op);
      vm_begin_local (frame, A - frame->slots);
    }
  copy_value (R, A);
  NEXT;

END_LOCAL:
  if (A->bits)
    {
      save (frame, op);
      vm_end_local (frame, A - frame->slots);
    }
  NEXT;

CHECK_MEMBER:
  REQUIRE (A->bits <= op->k);
  NEXT;

  LOADS (S8, int8_t, )
  LOADS (U8, uint8_t, )
  LOADS (S16, int16_t, )
  LOADS (U16, uint16_t, )
  LOADS (S32, int32_t, )
  LOADS (U32, uint32_t, )
  LOADS (64, uint64_t, )
  LOADS (POINTER, uint64_t, FIND_AREA)

  STORE (STORE_8, uint8_t, true)
  STORE (STORE_16, uint16_t, true)
  STORE (STORE_32, uint32_t, true)
  STORE (STORE_64, uint64_t, true)
  STORE (STORE_POINTER, uint64_t,
         !vm_is_stray (*B) && !vm_may_be_stray (value))

COPY:
  save (frame, op);
  vm_copy (*A, *B, op->k);
  NEXT;

JUMP:
  JUMP_BY (op->c)

  PAIR (IF_EQUAL, JUMP_IF (x == y))
  PAIR (IF_UNEQUAL, JUMP_IF (x != y))
  PAIR (IF_LESS_SIGNED, JUMP_IF ((int64_t)x < (int64_t)y))
  PAIR (IF_LESS_UNSIGNED, JUMP_IF (x < y))
  PAIR (UNLESS_LESS_SIGNED, JUMP_IF ((int64_t)x >= (int64_t)y))
  PAIR (UNLESS_LESS_UNSIGNED, JUMP_IF (x >= y))
  PAIR (IF_F32, JUMP_IF (op->r & OUTCOME (as_float (x), as_float (y))))
  PAIR (IF_F64, JUMP_IF (op->r & OUTCOME (as_double (x), as_double (y))))
  /* clang-format on */

IF_POINTERS:
  REQUIRE (!(A->unset | B->unset) && !vm_may_dangle (A) && !vm_may_dangle (B)
           && (A->area == B->area || !ir_is_ordering (op->r)));
  JUMP_IF (op->r & OUTCOME (A->bits, B->bits));

SWITCH:
  {
    REQUIRE (!A->unset);
    uint64_t i = A->bits - op->table->low;
    JUMP_BY (op->table->targets[i < op->table->count ? i : op->table->count])
  }

CALL:
  {
    const struct vm_call_site *site = op->site;
    struct vm_frame *callee = (struct vm_frame *)((char *)frame + op->c);
    REQUIRE (site->quick
             && (site->is_direct
                 || vm_at (frame, site->callee)->bits == site->address)
             && (char *)callee + site->quick->frame_size
                    <= vm_current->stack_end
             && enter_quickly (callee, frame, op)
             && (!vm_settings.strict || !vm_passes_dangling (callee)));
    frame = callee;
    op = site->quick->code;
    JUMP_BY (0)
  }

RETURN:
  REQUIRE (frame->on_return == VM_RETURN_QUICKLY && !A->unset);
  copy_value ((struct vm_value *)((char *)frame->caller + frame->call->r), A);
  goto leave;

RETURN_NOTHING:
  REQUIRE (frame->on_return == VM_RETURN_QUICKLY);
  *(struct vm_value *)((char *)frame->caller + frame->call->r)
      = vm_integer (0);
leave:
  if (op->b || frame->allocas)
    {
      save (frame, op);
      vm_unwind (vm_current, frame->caller);
    }
  op = frame->call;
  frame = frame->caller;
  NEXT;
}
/* NOLINTEND(readability-function-size) */

const void *const *
vm_handlers (void)
{
  return dispatch (true);
}

void
vm_run (void)
{
  dispatch (false);
}
