/* Markers become x86-64 instructions.  */

#include "emit.h"

#include "assembly.h"
#include "memory-state.h"
#include "records.h"

namespace memcheck
{

namespace
{

using std::string;
using std::to_string;

string
instruction (const char *mnemonic, const string &source, const string &target)
{
  return mnemonic + (' ' + source) + ',' + target;
}

string
immediate (int64_t value)
{
  return '$' + to_string (value);
}

string
chunk_field (size_t offset, const asm_name &id)
{
  return "%%gs:" + to_string (offset) + "(," + id.word () + ','
         + to_string (MC_CHUNK_ID_SCALE) + ')';
}

string
map_entry (const asm_name &granule)
{
  return "%%gs:(," + granule.word () + ',' + to_string (sizeof (mc_chunk_id))
         + ')';
}

/* Put the index of ADDRESS in the map into GRANULE.  Any bits may be in
   ADDRESS, since a look-up can come before the test that guards its use.  */
void
find_granule (assembly &code, const asm_name &address, const asm_name &granule)
{
  const int unused_bits = 64 - MC_ADDRESS_BITS;
  code.hot (instruction ("movq", address.word (), granule.word ()));
  code.hot (instruction ("shlq", immediate (unused_bits), granule.word ()));
  code.hot (instruction ("shrq", immediate (unused_bits + MC_GRANULE_BITS),
                         granule.word ()));
}

string
add_offset (const asm_name &base, int64_t offset, const asm_name &sum)
{
  return instruction ("leaq", to_string (offset) + '(' + base.word () + ')',
                      sum.word ());
}

void
clear (assembly &code, const asm_name &result)
{
  code.hot (instruction ("xorl", result.sized (4), result.sized (4)));
}

void
to_cold_unless_zero (assembly &code, const asm_name &word)
{
  code.hot (instruction ("testq", word.word (), word.word ()));
  code.to_cold ("jnz");
}

void
to_cold_unless_checked (assembly &code, const asm_name &function)
{
  asm_name granule = code.scratch ();
  find_granule (code, function, granule);
  code.hot (instruction ("cmpl", immediate (MC_CHECKED_CODE_ID),
                         map_entry (granule)));
  code.to_cold ("jne");
}

/* Go to the cold path if one of the SIZE bytes of VALUE is the fill.  */
void
to_cold_if_fill (assembly &code, const asm_name &value, unsigned size)
{
  if (size == 1 || !TARGET_SSE2)
    {
      asm_name rest = size == 1 ? value : code.scratch ();
      if (size > 1)
        code.hot (instruction ("movq", value.word (), rest.word ()));
      for (unsigned i = 0; i < size; i++)
        {
          if (i)
            code.hot (instruction ("shrq", immediate (8), rest.word ()));
          code.hot (instruction ("cmpb", immediate (MC_FILL), rest.sized (1)));
          code.to_cold ("je");
        }
      return;
    }

  /* Mixing the two encodings would stall.  */
  string v = TARGET_AVX ? "v" : "";
  string bytes = code.scratch ("=x", double_type_node).plain ();
  asm_name mask = code.scratch ();
  code.hot (v
            + (size == 8 ? instruction ("movq", value.word (), bytes)
                         : instruction ("movd", value.sized (4), bytes)));
  code.hot (v
            + instruction ("pcmpeqb", fill_record () + "(%%rip)",
                           TARGET_AVX ? bytes + ',' + bytes : bytes));
  code.hot (v + instruction ("pmovmskb", bytes, mask.sized (4)));
  code.hot (
      instruction ("testb", immediate ((1 << size) - 1), mask.sized (1)));
  code.to_cold ("jnz");
}

void
to_cold_if_top_is_fill (assembly &code, const asm_name &value)
{
  asm_name top = code.scratch ();
  code.hot (instruction ("movq", value.word (), top.word ()));
  code.hot (instruction ("shrq", immediate (56), top.word ()));
  code.hot (instruction ("cmpb", immediate (MC_FILL), top.sized (1)));
  code.to_cold ("je");
}

/* Whether the optimizer has shown that no byte of VALUE is the fill.  */
bool
free_of_fill_p (tree value, unsigned size)
{
  if (TREE_CODE (value) != SSA_NAME)
    return CONSTANT_CLASS_P (value) && !may_hold_fill_p (value);
  if (!INTEGRAL_TYPE_P (TREE_TYPE (value))
      || TYPE_PRECISION (TREE_TYPE (value)) != size * BITS_PER_UNIT)
    return false;
  uint64_t possible = get_nonzero_bits (value).to_uhwi ();
  for (unsigned i = 0; i < size; i++, possible >>= BITS_PER_UNIT)
    if ((possible & MC_FILL) == MC_FILL)
      return false;
  return true;
}

bool
emit_range (assembly &code, gasm *stmt, const marker &check)
{
  tree offset = marker_operand (stmt, 0);
  bool can_fit = check.size <= (uint64_t)check.offset;
  uint64_t last = check.offset - check.size;
  if (can_fit && upper_bound (offset) <= last)
    return false;
  asm_name name = code.in_register (offset);
  if (can_fit)
    code.hot (instruction (
        "cmpq", code.pushable (builder::word (last)).word (), name.word ()));
  code.to_cold (can_fit ? "ja" : "jmp");
  code.trap (MC_TRAP_RANGE, check, { name });
  return true;
}

bool
emit_load (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
  if (free_of_fill_p (marker_operand (stmt, 1), check.size)
      || (result && has_zero_uses (result)))
    return false;
  asm_name address = code.in_register (marker_operand (stmt, 0));
  asm_name value = code.in_register (marker_operand (stmt, 1));
  asm_name shadow;
  if (result)
    clear (code, shadow = code.output (result));
  if (check.flags & MARK_POINTER)
    to_cold_if_top_is_fill (code, value);
  else
    to_cold_if_fill (code, value, check.size);
  code.trap (result ? MC_TRAP_LOAD : MC_TRAP_LOAD_USE, check,
             { address, value }, result ? &shadow : nullptr);
  return true;
}

bool
emit_store (assembly &code, gasm *stmt, const marker &check)
{
  tree result = marker_result (stmt);
  tree shadow = marker_operand (stmt, 2);
  bool may_hold_fill = !free_of_fill_p (marker_operand (stmt, 0), check.size);
  if (!result && !may_hold_fill)
    return false;
  asm_name value = result ? code.update (result, marker_operand (stmt, 0))
                          : code.in_register (marker_operand (stmt, 0));
  asm_name address = code.in_register (marker_operand (stmt, 1));
  asm_name unset = integer_zerop (shadow) ? code.pushable (shadow)
                                          : code.in_register (shadow);
  if (result && !integer_zerop (shadow))
    to_cold_unless_zero (code, unset);
  if (may_hold_fill)
    to_cold_if_fill (code, value, check.size);
  code.trap (MC_TRAP_STORE, check, { value, address, unset },
             result ? &value : nullptr);
  return true;
}

/* For USE and ESCAPE_END, which fire if their operand is not 0.  */
bool
emit_nonzero (assembly &code, gasm *stmt, const marker &check)
{
  if (integer_zerop (marker_operand (stmt, 0)))
    return false;
  asm_name word = code.in_register (marker_operand (stmt, 0));
  to_cold_unless_zero (code, word);
  if (check.kind == MARK_USE)
    code.trap (MC_TRAP_USE, check, {});
  else
    code.trap (MC_TRAP_ESCAPE_END, check, { word });
  return true;
}

void
emit_expose (assembly &code, gasm *stmt, const marker &check)
{
  asm_name function = code.pushable (marker_operand (stmt, 0));
  if (TREE_CODE (marker_operand (stmt, 0)) == INTEGER_CST)
    code.to_cold ("jmp");
  else
    to_cold_unless_checked (code, function);
  code.trap (MC_TRAP_EXPOSE, check,
             { function, code.pushable (marker_operand (stmt, 1)),
               code.pushable (marker_operand (stmt, 2)) });
}

void
emit_callee (assembly &code, gasm *stmt, const marker &check)
{
  asm_name function
      = code.update (marker_result (stmt), marker_operand (stmt, 0));
  to_cold_unless_checked (code, function);
  code.trap (MC_TRAP_CALLEE, check, { function }, &function);
}

void
emit_address (assembly &code, gasm *stmt, const string &label)
{
  code.hot (instruction ("leaq", label + "(%%rip)",
                         code.output (marker_result (stmt)).word ()));
}

/* Gives whether there is anything to do at run time.  */
bool
emit_instructions (assembly &code, gasm *stmt, const marker &check)
{
  switch (check.kind)
    {
    case MARK_RANGE:
      return emit_range (code, stmt, check);
    case MARK_LOAD:
    case MARK_LOAD_USE:
      return emit_load (code, stmt, check);
    case MARK_STORE:
      return emit_store (code, stmt, check);
    case MARK_USE:
    case MARK_ESCAPE_END:
      return emit_nonzero (code, stmt, check);
    case MARK_EXPOSE:
      emit_expose (code, stmt, check);
      return true;
    case MARK_CALLEE:
      emit_callee (code, stmt, check);
      return true;
    case MARK_SITE:
      emit_address (code, stmt, code.site (check));
      return true;
    case MARK_VARIABLE:
      emit_address (code, stmt, variable_record (check.variable));
      return true;
    default:
      gcc_unreachable ();
    }
}

}

void
emit_bounds_test (const bounds_test &test)
{
  assembly code (gimple_location (test.stmt));
  asm_name base = code.in_register (test.base);
  asm_name id = code.in_register (test.id);
  asm_name address = code.scratch ();
  if (test.tests_start)
    {
      if (test.low)
        code.hot (add_offset (base, test.low, address));
      code.hot (instruction ("cmpq",
                             chunk_field (offsetof (mc_chunk, start), id),
                             (test.low ? address : base).word ()));
      code.to_cold ("jl");
    }
  size_t end = test.is_write ? offsetof (mc_chunk, write_end)
                             : offsetof (mc_chunk, read_end);
  code.hot (add_offset (base, test.high, address));
  code.hot (instruction ("cmpq", chunk_field (end, id), address.word ()));
  code.to_cold ("jg");

  for (const placed_marker &each : test.accesses)
    {
      code.cold (add_offset (base, each.check.offset, address));
      code.trap_at (each.place, &each == &test.accesses.back (),
                    MC_TRAP_ACCESS, each.check, { address, id }, nullptr);
    }
  code.replace (test.stmt);
}

tree
emit_lookup (tree origin, uint32_t channel, gimple *user, basic_block bb)
{
  tree result = make_ssa_name (uint64_type_node);
  assembly code (gimple_location (user));
  asm_name pointer = code.in_register (origin);
  asm_name id = code.output (result);
  find_granule (code, pointer, id);
  code.hot (instruction ("movslq", map_entry (id), id.word ()));
  code.hot (instruction ("testl", id.sized (4), id.sized (4)));
  code.to_cold ("jz");

  marker check (MARK_ACCESS);
  check.channel = channel;
  code.trap (MC_TRAP_LOOKUP, check, { pointer }, &id);
  if (bb)
    code.finish ().insert_at_end (bb);
  else
    code.finish ().insert_before (user);
  return result;
}

void
emit_escape (gasm *stmt, const marker &check, tree chunk_id)
{
  assembly code (gimple_location (stmt));
  asm_name pointer = code.in_register (marker_operand (stmt, 1));
  asm_name id = code.in_register (chunk_id);
  asm_name token;
  if (marker_result (stmt))
    clear (code, token = code.output (marker_result (stmt)));
  code.hot (instruction ("cmpq", chunk_field (offsetof (mc_chunk, start), id),
                         pointer.word ()));
  code.to_cold ("jl");
  code.hot (instruction ("cmpq",
                         chunk_field (offsetof (mc_chunk, read_end), id),
                         pointer.word ()));
  code.to_cold ("jg");
  code.trap (MC_TRAP_ESCAPE, check,
             { pointer, id, code.pushable (marker_operand (stmt, 2)) },
             marker_result (stmt) ? &token : nullptr);
  code.replace (stmt);
}

void
emit_marker (gasm *stmt, const marker &check)
{
  assembly code (gimple_location (stmt));
  if (emit_instructions (code, stmt, check))
    code.replace (stmt);
  else
    remove_marker (stmt);
}

void
remove_marker (gasm *stmt)
{
  builder b (gimple_location (stmt));
  if (tree result = marker_result (stmt))
    b.assign (result, build_zero_cst (TREE_TYPE (result)));
  replace_marker (stmt, b);
}

}
