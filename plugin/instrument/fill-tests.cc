/* The instructions for LOAD, STORE and COPY markers.  */

#include "fill-tests.h"

#include "memory-state.h"
#include "records.h"

namespace memcheck
{

namespace
{

using std::string;

/* The bytes of VALUE, of SIZE, that the optimizer has not shown to differ from
   the fill: a bit for each.  */
unsigned
suspect_bytes (tree value, unsigned size)
{
  unsigned all = (1u << size) - 1;
  if (TREE_CODE (value) != SSA_NAME)
    return CONSTANT_CLASS_P (value) && !may_hold_fill_p (value) ? 0 : all;
  if (!INTEGRAL_TYPE_P (TREE_TYPE (value))
      || TYPE_PRECISION (TREE_TYPE (value)) != size * BITS_PER_UNIT)
    return all;
  uint64_t possible = upper_bound (value);
  unsigned suspects = 0;
  for (unsigned i = 0; i < size; i++, possible >>= BITS_PER_UNIT)
    suspects |= ((possible & MC_FILL) == MC_FILL) << i;
  return suspects;
}

void
test_each_byte (assembly &code, const asm_name &value, unsigned count)
{
  asm_name rest = count == 1 ? value : code.scratch ();
  for (unsigned i = 0; i < count; i++)
    {
      if (i == 1)
        code.hot (instruction ("movq", value.word (), rest.word ()));
      if (i)
        code.hot (
            instruction ("shrq", immediate (BITS_PER_UNIT), rest.word ()));
      code.hot (instruction ("cmpb", immediate (MC_FILL),
                             (i ? rest : value).sized (1)));
      code.to_cold ("je");
    }
}

/* Mixing the two encodings would stall.  */
string
vector_instruction (const char *mnemonic, const string &source,
                    const string &target)
{
  return (TARGET_AVX ? "v" : "") + instruction (mnemonic, source, target);
}

/* MOVE brings SOURCE into a vector.  Gives a register that is free again.  */
asm_name
test_vector (assembly &code, const char *move, const string &source,
             unsigned suspects)
{
  string bytes = code.scratch ("=&x", double_type_node).plain ();
  asm_name mask = code.scratch ();
  code.hot (vector_instruction (move, source, bytes));
  code.hot (vector_instruction ("pcmpeqb", fill_record () + "(%%rip)",
                                TARGET_AVX ? bytes + ',' + bytes : bytes));
  code.hot (vector_instruction ("pmovmskb", bytes, mask.sized (4)));
  code.hot (instruction ("testb", immediate (suspects), mask.sized (1)));
  code.to_cold ("jnz");
  return mask;
}

void
test_register (assembly &code, const asm_name &value, unsigned suspects)
{
  unsigned count = floor_log2 (suspects) + 1;
  if (count <= 2 || !TARGET_SSE2)
    test_each_byte (code, value, count);
  else if (count <= 4)
    test_vector (code, "movd", value.sized (4), suspects);
  else
    test_vector (code, "movq", value.word (), suspects);
}

/* Go to the cold path if a suspect byte of VALUE is the fill.  Gives the
   general register that holds VALUE there.  */
asm_name
test_value (assembly &code, tree value, unsigned suspects)
{
  if (SCALAR_FLOAT_TYPE_P (TREE_TYPE (value)) && TARGET_SSE2 && TARGET_SSE_MATH
      && suspects >= 0xf)
    {
      string vector = code.input ("x", value).plain ();
      asm_name bits = test_vector (code, "movaps", vector, suspects);
      code.cold (vector_instruction ("movq", vector, bits.word ()));
      return bits;
    }
  asm_name name = code.in_register (value);
  test_register (code, name, suspects);
  return name;
}

/* No address is negative, and a pointer whose top byte is the fill is.  The
   cold path sends other such values back, as (void *) -1.  */
asm_name
test_pointer (assembly &code, tree value)
{
  asm_name name = code.in_register (value);
  code.hot (instruction ("testq", name.word (), name.word ()));
  code.to_cold ("js");
  code.cold (instruction ("rolq", immediate (BITS_PER_UNIT), name.word ()));
  code.cold (instruction ("cmpb", immediate (MC_FILL), name.sized (1)));
  /* A rotation leaves the zero flag alone.  */
  code.cold (instruction ("rorq", immediate (BITS_PER_UNIT), name.word ()));
  code.resume ("jne");
  return name;
}

/* If SHADOW is only merged with a word that STMT can see, take over that
   statement, so that the fast path does nothing for it.  */
gassign *
absorbable_merge (tree shadow, gasm *stmt, tree *other)
{
  use_operand_p use;
  gimple *user;
  if (!single_imm_use (shadow, &use, &user) || !is_gimple_assign (user)
      || gimple_assign_rhs_code (user) != BIT_IOR_EXPR
      || gimple_bb (user) != gimple_bb (stmt))
    return nullptr;
  *other = gimple_assign_rhs1 (user) == shadow ? gimple_assign_rhs2 (user)
                                               : gimple_assign_rhs1 (user);
  if (TREE_CODE (*other) != SSA_NAME || SSA_NAME_IS_DEFAULT_DEF (*other))
    return nullptr;
  gimple *definition = SSA_NAME_DEF_STMT (*other);
  return gimple_bb (definition) != gimple_bb (stmt)
                 || gimple_uid (definition) < gimple_uid (stmt)
             ? as_a<gassign *> (user)
             : nullptr;
}

}

bool
emit_load (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
  unsigned suspects = suspect_bytes (marker_operand (stmt, 1), check.size);
  for (unsigned i = 0; check.flags & MC_SITE_MASKED && i < check.size; i++)
    if (!(uint8_t)(check.offset >> i * BITS_PER_UNIT))
      suspects &= ~(1u << i);
  if (!suspects || (result && has_zero_uses (result)))
    return false;

  asm_name shadow;
  tree other;
  gassign *merge = result ? absorbable_merge (result, stmt, &other) : nullptr;
  if (merge)
    {
      shadow = code.update (result, other);
      gimple_stmt_iterator gsi = gsi_for_stmt (merge);
      gimple_assign_set_rhs_from_tree (&gsi, result);
      update_stmt (gsi_stmt (gsi));
    }
  else if (result)
    code.clear (shadow = code.output (result));

  asm_name address = code.address (marker_operand (stmt, 0));
  asm_name value = check.flags & MARK_POINTER
                       ? test_pointer (code, marker_operand (stmt, 1))
                       : test_value (code, marker_operand (stmt, 1), suspects);
  if (check.flags & MC_SITE_MASKED)
    code.trap (
        MC_TRAP_LOAD_USE, check,
        { address, value, code.pushable (builder::word (check.offset)) });
  else
    code.trap (result ? MC_TRAP_LOAD : MC_TRAP_LOAD_USE, check,
               { address, value }, result ? &shadow : nullptr, "orq");
  return true;
}

bool
emit_store (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
  tree stored = marker_operand (stmt, 0);
  tree shadow = marker_operand (stmt, 2);
  unsigned suspects = suspect_bytes (stored, check.size);
  if (!result && !suspects)
    return false;

  asm_name address = code.address (marker_operand (stmt, 1));
  asm_name unset = integer_zerop (shadow) ? code.pushable (shadow)
                                          : code.in_register (shadow);
  asm_name value;
  if (!result)
    value = test_value (code, stored, suspects);
  else
    {
      value = code.update (result, stored);
      if (!integer_zerop (shadow))
        code.to_cold_unless_zero (unset);
      if (suspects)
        test_register (code, value, suspects);
    }
  code.trap (MC_TRAP_STORE, check, { value, address, unset },
             result ? &value : nullptr);
  return true;
}

bool
emit_copy (assembly &code, gasm *stmt, const marker &check)
{
  unsigned suspects = suspect_bytes (marker_operand (stmt, 0), check.size);
  if (!suspects)
    return false;
  asm_name value = test_value (code, marker_operand (stmt, 0), suspects);
  code.trap (MC_TRAP_COPY, check,
             { value, code.address (marker_operand (stmt, 1)),
               code.address (marker_operand (stmt, 2)) });
  return true;
}

}
