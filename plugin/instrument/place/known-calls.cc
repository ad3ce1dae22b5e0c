/* Calls and asm statements that touch memory out of the checks' sight.  */

#include "known-calls.h"

#include "bounds.h"
#include "instrument/libc.h"
#include "instrument/lower/foreign.h"
#include "instrument/reference.h"
#include "settings.h"

namespace memcheck
{

namespace
{

bool
data_pointer_p (tree value)
{
  return POINTER_TYPE_P (TREE_TYPE (value)) && !integer_zerop (value)
         && !FUNC_OR_METHOD_TYPE_P (TREE_TYPE (TREE_TYPE (value)));
}

void
write_hint (builder &b, unsigned index, tree pointer, tree origin,
            const member_origin &member)
{
  size_t hint = offsetof (mc_call, hints) + index * sizeof (mc_hint);
  auto write = [&] (size_t field, tree value) {
    b.assign (call_word (hint + field), b.convert (uint64_type_node, value));
  };
  write (offsetof (mc_hint, pointer), pointer);
  write (offsetof (mc_hint, origin), origin);
  if (member.ref)
    write (offsetof (mc_hint, member), member_address (member));
  write (offsetof (mc_hint, member_size),
         b.word (member.ref ? member_extent (member.ref) : 0));
}

void
wrap (gcall *call, origin_table &origins)
{
  builder b (call);
  unsigned count = 0;
  for (unsigned i = 0; i < gimple_call_num_args (call) && count < MC_MAX_HINTS;
       i++)
    {
      tree pointer = gimple_call_arg (call, i);
      if (!data_pointer_p (pointer))
        continue;
      member_origin member = member_of (pointer);
      if (member.ref || origins.may_be_outside_p (pointer))
        write_hint (b, count++, pointer, origins.origin (pointer), member);
    }
  call_wrapper (call, b, count);
}

/* The size of the object of an atomic built-in, which ends its name.  0 for
   any other function.  */
unsigned
atomic_size (const char *name)
{
  if (!starts_with (name, "__atomic_") && !starts_with (name, "__sync_"))
    return 0;
  if (!strcmp (name, "__atomic_test_and_set")
      || !strcmp (name, "__atomic_clear"))
    return 1;
  return strtoul (strrchr (name, '_') + 1, nullptr, 10);
}

void
check_atomic (gcall *call, const atomic_access &access, origin_table &origins)
{
  auto [pointers, size, is_write] = access;
  builder before (call), after (call);
  for (unsigned i = 0; i < pointers; i++)
    {
      tree pointer = gimple_call_arg (call, i);
      if (!data_pointer_p (pointer))
        continue;
      check_pointed_to (before, pointer, size, is_write, origins);
      if (is_write && settings.uninit)
        after.call (RT_mark_set, { before.lasting (pointer), after.word (size),
                                   after.integer (0) });
    }
  before.insert_before (call);
  after.insert_after (call);
}

/* Whether the compiler expands CALL itself, into code that may write through
   its arguments.  */
bool
writes_inline_p (const gcall *call)
{
  tree callee = gimple_call_fndecl (call);
  if (gimple_call_flags (call) & (ECF_CONST | ECF_PURE | ECF_NOVOPS))
    return false;
  return !fndecl_built_in_p (callee, BUILT_IN_NORMAL)
         || !has_library_function_p (callee);
}

}

atomic_access::atomic_access (const gcall *call)
{
  tree callee = call ? gimple_call_fndecl (call) : NULL_TREE;
  if (!callee || !fndecl_built_in_p (callee))
    return;
  const char *name = IDENTIFIER_POINTER (DECL_NAME (callee));
  size = atomic_size (name);
  if (size == 0)
    return;
  is_write = !starts_with (name, "__atomic_load");
  pointers = MIN (starts_with (name, "__atomic_compare_exchange") ? 2 : 1,
                  gimple_call_num_args (call));
}

void
instrument_call (gcall *call, origin_table &origins)
{
  tree callee = gimple_call_fndecl (call);
  if (classify_libc_function (callee) == LIBC_WRAPPED)
    return wrap (call, origins);
  if (!callee || !fndecl_built_in_p (callee) || returns_twice_p (call))
    return;

  if (atomic_access access (call); access.pointers)
    return check_atomic (call, access, origins);
  if (!settings.uninit || !writes_inline_p (call))
    return;
  builder b (call);
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    if (data_pointer_p (gimple_call_arg (call, i)))
      expose (b, gimple_call_arg (call, i));
  b.insert_before (call);
}

void
instrument_asm (gasm *stmt)
{
  /* An empty asm only tells the optimizer something.  */
  if (!settings.uninit || !*gimple_asm_string (stmt))
    return;
  builder b (stmt);
  for (unsigned i = 0; i < gimple_asm_noutputs (stmt); i++)
    {
      tree output = TREE_VALUE (gimple_asm_output_op (stmt, i));
      if (memory_p (output))
        expose (b, reference (output).address (b));
    }
  for (unsigned i = 0; i < gimple_asm_ninputs (stmt); i++)
    {
      tree input = TREE_VALUE (gimple_asm_input_op (stmt, i));
      if (is_gimple_val (input) && may_hold_address_p (input))
        expose (b, input);
    }
  b.insert_before (stmt);
}

}
