/* The instructions for LOAD, STORE and COPY markers.  */

#include "fill-tests.h"

#include "instrument/place/memory-state.h"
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

/* Those of them that count for the marker STMT.  */
unsigned
suspects_of (const gasm *stmt, const marker &check)
{
  bool is_load = check.kind == MARK_LOAD || check.kind == MARK_LOAD_USE;
  unsigned suspects
      = suspect_bytes (marker_operand (stmt, is_load), check.size);
  for (unsigned i = 0;
       is_load && check.flags & MC_SITE_MASKED && i < check.size; i++)
    if (!(uint8_t)(check.offset >> i * BITS_PER_UNIT))
      suspects &= ~(1u << i);
  return check.kind == MARK_STORE && check.flags & MC_SITE_HELD ? 0 : suspects;
}

/* A word that is 0 if the load of STMT is of a set value, or null.  */
tree
guard_of (const gasm *stmt, const marker &check)
{
  if (check.kind != MARK_LOAD && check.kind != MARK_LOAD_USE)
    return NULL_TREE;
  if (check.flags & MC_SITE_HELD)
    return marker_operand (stmt, 0);
  return gimple_asm_ninputs (stmt) > 2 ? marker_operand (stmt, 2) : NULL_TREE;
}

/* BYTE in each of the bytes that SUSPECTS names.  */
uint64_t
spread (uint8_t byte, unsigned suspects)
{
  uint64_t word = 0;
  for (unsigned i = 0; suspects >> i; i++)
    word |= (uint64_t)(suspects >> i & 1 ? byte : 0) << i * BITS_PER_UNIT;
  return word;
}

/* A byte is the fill if its top bit is set, and stays so in (byte ^ fill) - 1.
   A borrow comes only from a lower byte that is the fill.  This takes a
   quarter of the time of a move to a vector register and back.  */
void
test_register (assembly &code, const asm_name &value, unsigned suspects)
{
  static_assert (MC_FILL & 0x80, "the test needs the fill's top bit");
  if (suspects == 1)
    {
      code.hot (instruction ("cmpb", immediate (MC_FILL), value.sized (1)));
      return code.to_cold ("je");
    }

  if (suspects == 3)
    {
      asm_name pair = code.scratch ("=&Q");
      code.hot (instruction ("movl", value.sized (4), pair.sized (4)));
      for (const string &byte : { pair.sized (1), "%h" + pair.name })
        {
          code.hot (instruction ("cmpb", immediate (MC_FILL), byte));
          code.to_cold ("je");
        }
      return;
    }

  unsigned size = suspects >> sizeof (uint32_t) ? 8 : 4;
  auto constant = [&] (uint8_t byte) {
    uint64_t word = spread (byte, suspects);
    return size == 4 ? immediate ((int32_t)word)
                     : constant_record (word) + "(%%rip)";
  };
  string rest = code.scratch ().sized (size);
  code.hot (instruction ("mov", value.sized (size), rest));
  code.hot (instruction ("xor", constant (MC_FILL), rest));
  code.hot (instruction ("sub", constant (1), rest));
  code.hot (instruction ("and", value.sized (size), rest));
  code.hot (instruction ("test", constant (0x80), rest));
  code.to_cold ("jnz");
}

bool
in_vector_p (tree value)
{
  return SCALAR_FLOAT_TYPE_P (TREE_TYPE (value)) && TARGET_SSE2
         && TARGET_SSE_MATH && int_size_in_bytes (TREE_TYPE (value)) >= 4;
}

/* A general register that holds VALUE once the cold path has begun.  */
asm_name
bits_in_cold_path (assembly &code, tree value)
{
  if (!in_vector_p (value))
    return code.in_register (value);
  asm_name bits = code.scratch ();
  code.cold (vector_instruction ("movq", code.input ("x", value).plain (),
                                 bits.word ()));
  return bits;
}

/* Go to the cold path if a suspect byte of VALUE is the fill.  Gives the
   general register that holds VALUE there.  */
asm_name
test_value (assembly &code, tree value, unsigned suspects)
{
  if (!in_vector_p (value))
    {
      asm_name name = code.in_register (value);
      test_register (code, name, suspects);
      return name;
    }

  string vector = code.input ("x", value).plain ();
  string bytes = code.scratch ("=&x", double_type_node).plain ();
  asm_name mask = code.scratch ();
  code.hot (vector_instruction ("movaps", vector, bytes));
  code.hot (vector_instruction ("pcmpeqb", fill_vector (),
                                TARGET_AVX ? bytes + ',' + bytes : bytes));
  code.hot (vector_instruction ("pmovmskb", bytes, mask.sized (4)));
  code.hot (instruction ("testb", immediate (suspects), mask.sized (1)));
  code.to_cold ("jnz");
  code.cold (vector_instruction ("movq", vector, mask.word ()));
  return mask;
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

string
fill_vector ()
{
  return constant_record (spread (MC_FILL, UINT8_MAX)) + "(%%rip)";
}

bool
idle_p (const gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt), guard = guard_of (stmt, check);
  if (check.kind == MARK_STORE && result)
    return !suspects_of (stmt, check)
           && integer_zerop (marker_operand (stmt, 2));
  return !suspects_of (stmt, check) || (result && has_zero_uses (result))
         || (guard && integer_zerop (guard));
}

void
emit_load (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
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

  tree loaded = marker_operand (stmt, 1);
  asm_name address = code.address (marker_operand (stmt, 0)), value;
  if (tree guard = guard_of (stmt, check))
    {
      code.to_cold_unless_zero (code.in_register (guard));
      value = bits_in_cold_path (code, loaded);
    }
  else if (check.flags & MARK_POINTER)
    value = test_pointer (code, loaded);
  else
    value = test_value (code, loaded, suspects_of (stmt, check));
  if (check.flags & MC_SITE_MASKED)
    code.trap (
        MC_TRAP_LOAD_USE, check,
        { address, value, code.pushable (builder::word (check.offset)) });
  else
    code.trap (result ? MC_TRAP_LOAD : MC_TRAP_LOAD_USE, check,
               { address, value }, result ? &shadow : nullptr, "orq");
}

void
emit_store (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
  tree stored = marker_operand (stmt, 0);
  tree shadow = marker_operand (stmt, 2);
  unsigned suspects = suspects_of (stmt, check);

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
}

void
emit_copy (assembly &code, gasm *stmt, const marker &check)
{
  asm_name value
      = test_value (code, marker_operand (stmt, 0), suspects_of (stmt, check));
  code.trap (MC_TRAP_COPY, check,
             { value, code.address (marker_operand (stmt, 1)),
               code.address (marker_operand (stmt, 2)) });
}

}
