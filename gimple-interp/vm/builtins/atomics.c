/* The __atomic and __sync built-in functions.

   Threads change only between instructions, so every access is sequentially
   consistent, and memory orders and fences have nothing to do.  A sized
   function finds its size at the end of its name:

       __atomic_fetch_add_4 (p, 1, order)  ->  update (p, 4 bytes, ADD, 1)

   GCC passes pointers to these as integers.  They get their areas back from
   their addresses, as any that are cast do.  */

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

#include "builtins.h"
#include "vm/memory.h"

bool vm_access_is_atomic;

static const struct ir_type sized_types[]
    = { VM_SCALAR_TYPE (IR_UNSIGNED, 8), VM_SCALAR_TYPE (IR_UNSIGNED, 16),
        VM_SCALAR_TYPE (IR_UNSIGNED, 32), VM_SCALAR_TYPE (IR_UNSIGNED, 64),
        VM_SCALAR_TYPE (IR_UNSIGNED, 128) };

#define BYTE_TYPE sized_types

static const struct ir_type *
type_in_name (const struct vm_call *call)
{
  int size = atoi (strrchr (call->function->name, '_') + 1);
  return size ? sized_types + __builtin_ctz (size) : BYTE_TYPE;
}

static struct vm_lane
load (struct vm_value pointer, const struct ir_type *type)
{
  struct vm_value slots[2];
  vm_load (slots, type, pointer);
  return vm_get_lane ((struct vm_operand){ type, slots }, 0);
}

static void
store (struct vm_value pointer, const struct ir_type *type,
       struct vm_lane lane)
{
  struct vm_value slots[2] = { vm_integer (0), vm_integer (0) };
  vm_put_lane (slots, type, 0, lane);
  vm_store (pointer, type, slots);
}

/* Comparing with what is expected.  The bytes are taken as they are, since a
   struct's padding is compared too and may well be unset.  The outcome is
   unset only if one side has no set bit at all.  */

struct match
{
  bool differs;
  bool object_has_set_bit;
  bool expected_has_set_bit;
};

static void
match_part (struct match *match, const struct ir_type *type,
            struct vm_lane object, struct vm_lane expected)
{
  vm_uint128 all = vm_low_bits (type->bits);
  match->differs |= object.bits != expected.bits;
  match->object_has_set_bit |= object.unset != all;
  match->expected_has_set_bit |= expected.unset != all;
}

static struct vm_lane
is_match (struct match match)
{
  return (struct vm_lane){
    !match.differs, !match.object_has_set_bit || !match.expected_has_set_bit
  };
}

/* The sized functions.  */

enum action
{
  LOAD,
  STORE,
  EXCHANGE,
  COMPARE_EXCHANGE,
  ADD,
  SUB,
  AND,
  OR,
  XOR,
  NAND
};

struct update
{
  struct vm_lane before;
  struct vm_lane after;
  /* Whether the object was as expected.  */
  struct vm_lane matched;
};

static struct vm_lane
combine (enum action action, const struct ir_type *type, struct vm_lane a,
         struct vm_lane b)
{
  static const enum ir_opcode opcodes[]
      = { [ADD] = IR_OP_ADD, [SUB] = IR_OP_SUB, [AND] = IR_OP_AND,
          [OR] = IR_OP_OR,   [XOR] = IR_OP_XOR, [NAND] = IR_OP_AND };
  if (action < ADD)
    return b;
  struct vm_lane result
      = vm_integer_operate (opcodes[action], IR_WRAPS, type, a, b);
  if (action == NAND)
    result.bits = ~result.bits;
  return result;
}

/* Each sized access to an atomic object is made here.  The object is the first
   argument of CALL.  EXPECTED is for COMPARE_EXCHANGE alone.  */
static struct update
update (const struct vm_call *call, enum action action, struct vm_lane value,
        const struct vm_lane *expected)
{
  const struct ir_type *type = type_in_name (call);
  struct vm_value object = vm_argument (call, 0);
  struct update result = { .matched = { 1, 0 } };
  vm_access_is_atomic = true;
  if (action != STORE)
    result.before = load (object, type);
  if (expected)
    {
      struct match match = { 0 };
      match_part (&match, type, result.before, *expected);
      result.matched = is_match (match);
    }
  if (action != LOAD && result.matched.bits)
    {
      result.after = combine (action, type, result.before, value);
      store (object, type, result.after);
    }
  vm_access_is_atomic = false;
  return result;
}

static struct vm_lane
value_of (const struct vm_call *call, unsigned i)
{
  return vm_fit (vm_argument_lane (call, i), type_in_name (call));
}

static const struct vm_lane zero, one = { 1, 0 };

#define SIZED(name, result) \
  static enum vm_outcome do_##name (struct vm_call *call) \
  { \
    return vm_give (call, result); \
  }

#define ARITHMETIC(name, action) \
  SIZED (fetch_##name, \
         update (call, action, value_of (call, 1), NULL).before) \
  SIZED (name##_fetch, update (call, action, value_of (call, 1), NULL).after)

ARITHMETIC (add, ADD)
ARITHMETIC (sub, SUB)
ARITHMETIC (and, AND)
ARITHMETIC (or, OR)
ARITHMETIC (xor, XOR)
ARITHMETIC (nand, NAND)
SIZED (load, update (call, LOAD, zero, NULL).before)
SIZED (store, update (call, STORE, value_of (call, 1), NULL).before)
SIZED (exchange, update (call, EXCHANGE, value_of (call, 1), NULL).before)
SIZED (clear, update (call, STORE, zero, NULL).before)
SIZED (test_and_set, update (call, EXCHANGE, one, NULL).before)

static struct update
compare_and_swap (const struct vm_call *call, struct vm_lane expected)
{
  return update (call, COMPARE_EXCHANGE, value_of (call, 2), &expected);
}

SIZED (bool_swap, compare_and_swap (call, value_of (call, 1)).matched)
SIZED (value_swap, compare_and_swap (call, value_of (call, 1)).before)

/* A weak one never fails without cause.  */
static enum vm_outcome
do_compare_exchange (struct vm_call *call)
{
  const struct ir_type *type = type_in_name (call);
  struct vm_value expected = vm_argument (call, 1);
  struct update result = compare_and_swap (call, load (expected, type));
  if (!result.matched.bits)
    store (expected, type, result.before);
  return vm_give (call, result.matched);
}

/* The generic functions take a size, the object, and pointers to values.  */

/* Copy the object to argument OUT, and then argument IN to the object.  Either
   may be 0, for none.  */
static enum vm_outcome
transfer (const struct vm_call *call, unsigned out, unsigned in)
{
  size_t size = vm_argument (call, 0).bits;
  struct vm_value object = vm_argument (call, 1);
  struct vm_value to = vm_argument (call, out), from = vm_argument (call, in);
  vm_access_is_atomic = true;
  if (out && in && to.bits == from.bits)
    for (size_t i = 0; i < size; i++)
      {
        struct vm_lane old = load (vm_offset (object, i), BYTE_TYPE);
        vm_copy (vm_offset (object, i), vm_offset (from, i), 1);
        store (vm_offset (to, i), BYTE_TYPE, old);
      }
  else
    {
      if (out)
        vm_copy (to, object, size);
      if (in)
        vm_copy (object, from, size);
    }
  vm_access_is_atomic = false;
  return VM_DONE;
}

static enum vm_outcome
do_generic_load (struct vm_call *call)
{
  return transfer (call, 2, 0);
}

static enum vm_outcome
do_generic_store (struct vm_call *call)
{
  return transfer (call, 0, 2);
}

static enum vm_outcome
do_generic_exchange (struct vm_call *call)
{
  return transfer (call, 3, 2);
}

static enum vm_outcome
do_generic_compare_exchange (struct vm_call *call)
{
  size_t size = vm_argument (call, 0).bits;
  struct vm_value object = vm_argument (call, 1);
  struct vm_value expected = vm_argument (call, 2);
  struct match match = { 0 };
  vm_access_is_atomic = true;
  if (vm_check (object, size, false) && vm_check (expected, size, false))
    for (size_t i = 0; i < size; i++)
      match_part (&match, BYTE_TYPE, load (vm_offset (object, i), BYTE_TYPE),
                  load (vm_offset (expected, i), BYTE_TYPE));
  vm_give (call, is_match (match));
  return match.differs ? transfer (call, 2, 0) : transfer (call, 0, 3);
}

/* The rest.  */

/* As libatomic has it: whether the object lies within one aligned word.  */
static enum vm_outcome
do_is_lock_free (struct vm_call *call)
{
  uint64_t size = vm_argument (call, 0).bits;
  uint64_t offset = vm_argument (call, 1).bits % sizeof (uint64_t);
  return vm_give (call, size <= sizeof (uint64_t) - offset ? one : zero);
}

static enum vm_outcome
do_feraiseexcept (struct vm_call *call)
{
  feraiseexcept (vm_argument (call, 0).bits & FE_ALL_EXCEPT);
  return VM_DONE;
}

#define EACH_SIZE(name, function) \
  { name "_1", function }, { name "_2", function }, { name "_4", function }, \
      { name "_8", function }, \
  { \
    name "_16", function \
  }

#define EACH_FORM(name) \
  EACH_SIZE ("__atomic_fetch_" #name, do_fetch_##name), \
      EACH_SIZE ("__atomic_" #name "_fetch", do_##name##_fetch), \
      EACH_SIZE ("__sync_fetch_and_" #name, do_fetch_##name), \
      EACH_SIZE ("__sync_" #name "_and_fetch", do_##name##_fetch)

const struct vm_intrinsic_entry vm_atomic_intrinsics[]
    = { EACH_FORM (add),
        EACH_FORM (sub),
        EACH_FORM (and),
        EACH_FORM (or),
        EACH_FORM (xor),
        EACH_FORM (nand),
        EACH_SIZE ("__atomic_load", do_load),
        EACH_SIZE ("__atomic_store", do_store),
        EACH_SIZE ("__atomic_exchange", do_exchange),
        EACH_SIZE ("__atomic_compare_exchange", do_compare_exchange),
        EACH_SIZE ("__sync_bool_compare_and_swap", do_bool_swap),
        EACH_SIZE ("__sync_val_compare_and_swap", do_value_swap),
        EACH_SIZE ("__sync_lock_test_and_set", do_exchange),
        EACH_SIZE ("__sync_lock_release", do_clear),
        { "__atomic_test_and_set", do_test_and_set },
        { "__atomic_clear", do_clear },
        { "__atomic_load", do_generic_load },
        { "__atomic_store", do_generic_store },
        { "__atomic_exchange", do_generic_exchange },
        { "__atomic_compare_exchange", do_generic_compare_exchange },
        { "__atomic_thread_fence", vm_do_nothing },
        { "__atomic_signal_fence", vm_do_nothing },
        { "__sync_synchronize", vm_do_nothing },
        { "__atomic_is_lock_free", do_is_lock_free },
        { "__atomic_feraiseexcept", do_feraiseexcept },
        { NULL, NULL } };
