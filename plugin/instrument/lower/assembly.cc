/* Composing one asm statement with a cold path.  */

#include "assembly.h"

#include "instrument/optimize/offsets.h"
#include "records.h"

namespace memcheck
{

namespace
{

using std::to_string;

/* %= differs in each copy that the RTL passes make.  */
const std::string cold_label = ".Lmc%=";
const std::string resume_label = ".Lmr%=";
const std::string retry_label = ".Lma%=";

/* Operands are numbered once all are known.  Outputs come first.  */
const char output_mark = '\1';
const char input_mark = '\2';

/* A site is placed at the call of a function that the user does not see, such
   as a fortified one.  */
location_t
visible_place (location_t place, tree *function)
{
  tree block = LOCATION_BLOCK (place);
  if (location_t *outer
      = block ? block_nonartificial_location (block) : nullptr)
    place = *outer;
  *function = DECL_ORIGIN (current_function_decl);
  for (; block && TREE_CODE (block) == BLOCK;
       block = BLOCK_SUPERCONTEXT (block))
    {
      tree inlined = inlined_function_outer_scope_p (block)
                         ? block_ultimate_origin (block)
                         : NULL_TREE;
      if (inlined && TREE_CODE (inlined) == FUNCTION_DECL
          && !lookup_attribute ("artificial", DECL_ATTRIBUTES (inlined)))
        {
          *function = inlined;
          break;
        }
    }
  return expansion_point_location_if_in_system_header (place);
}

std::string
number_operands (const std::string &text, size_t output_count)
{
  std::string result;
  result.reserve (text.size ());
  for (size_t i = 0; i < text.size (); i++)
    if (text[i] == output_mark || text[i] == input_mark)
      {
        size_t first = text[i] == input_mark ? output_count : 0;
        result += to_string (first + text[++i] - '0');
      }
    else
      result += text[i];
  return result;
}

}

std::string
instruction (const char *mnemonic, const std::string &source,
             const std::string &target)
{
  return mnemonic + (' ' + source) + ',' + target;
}

std::string
vector_instruction (const char *mnemonic, const std::string &source,
                    const std::string &target)
{
  return (TARGET_AVX ? "v" : "") + instruction (mnemonic, source, target);
}

std::string
immediate (int64_t value)
{
  return '$' + to_string (value);
}

std::string
memory_at (int64_t offset, const asm_name &base)
{
  return to_string (offset) + '(' + base.word () + ')';
}

std::string
add_offset (const asm_name &base, int64_t offset, const asm_name &sum)
{
  return instruction ("leaq", memory_at (offset, base), sum.word ());
}

void
replace_marker (gasm *stmt, builder &b)
{
  b.insert_before (stmt);
  /* Its result lives on, so debug statements must not be reset.  */
  if (gimple_asm_noutputs (stmt))
    {
      TREE_VALUE (gimple_asm_output_op (stmt, 0))
          = make_ssa_name (ptr_type_node, stmt);
      update_stmt (stmt);
    }
  gimple_stmt_iterator gsi = gsi_for_stmt (stmt);
  gsi_remove (&gsi, true);
  release_defs (stmt);
}

std::string
asm_name::sized (unsigned bytes) const
{
  return std::string ("%") + "bwkq"[floor_log2 (bytes)] + name;
}

asm_name
assembly::add (std::vector<tree> &operands, const char *constraint, tree value)
{
  char index = (char)('0' + operands.size ());
  operands.push_back (asm_operand (constraint, unshare_expr (value)));
  return { { &operands == &m_outputs ? output_mark : input_mark, index } };
}

asm_name
assembly::input (const char *constraint, tree value)
{
  return add (m_inputs, constraint, value);
}

asm_name
assembly::in_register (tree value)
{
  return input ("r", value);
}

asm_name
assembly::pushable (tree value)
{
  return input (TREE_CODE (value) == INTEGER_CST ? "re" : "r", value);
}

asm_name
assembly::address (tree pointer)
{
  int64_t offset = 0;
  strip_offset (pointer, offset, NULL_TREE);
  asm_name name = pushable (pointer);
  name.offset = offset;
  return name;
}

asm_name
assembly::output (tree result)
{
  return add (m_outputs, "=&r", result);
}

asm_name
assembly::scratch (const char *constraint, tree type)
{
  return add (m_outputs, constraint, make_ssa_name (type));
}

asm_name
assembly::update (tree result, tree value)
{
  input (to_string (m_outputs.size ()).c_str (), value);
  return add (m_outputs, "=r", result);
}

void
assembly::hot (const std::string &instruction)
{
  m_hot += instruction + ';';
}

void
assembly::cold (const std::string &instruction)
{
  m_cold += instruction + ';';
}

void
assembly::to_cold (const char *jump)
{
  hot (jump + (' ' + cold_label));
}

void
assembly::to_cold_unless_zero (const asm_name &word)
{
  hot (instruction ("testq", word.word (), word.word ()));
  to_cold ("jnz");
}

void
assembly::clear (const asm_name &word)
{
  hot (instruction ("xorl", word.sized (4), word.sized (4)));
}

void
assembly::add_site (location_t location, mc_trap kind, const marker &check)
{
  tree function;
  expanded_location place
      = expand_location (visible_place (location, &function));
  uint32_t packed = MIN (place.column, UINT16_MAX) | kind << 16
                    | (check.flags & UINT8_MAX) << 24;
  cold (".long " + scope_record (function, place.file) + "-.,"
        + to_string (place.line) + ',' + to_string (packed) + ','
        + to_string (check.size) + ','
        + (check.variable.empty () ? to_string (check.channel)
                                   : variable_record (check.variable) + "-."));
}

/* The jumps and the nop are given as bytes, since their lengths are fixed by
   MC_TRAP_TAIL.  */
void
assembly::trap (mc_trap kind, const marker &check,
                std::initializer_list<asm_name> operands,
                const asm_name *result, const char *take)
{
  const size_t slot = sizeof (uint64_t);
  cold (
      "leaq -"
      + to_string (MC_RED_ZONE + slot * (MC_TRAP_OPERANDS - operands.size ()))
      + "(%%rsp),%%rsp");
  for (auto each = std::rbegin (operands); each != std::rend (operands);
       ++each)
    {
      cold ("pushq " + each->word ());
      if (each->offset)
        cold (instruction ("addq", immediate (each->offset), "(%%rsp)"));
    }
  cold ("call *__memcheck_trap@GOTPCREL(%%rip)");

  std::string pop = "leaq " + to_string (MC_RED_ZONE + slot * MC_TRAP_OPERANDS)
                    + "(%%rsp),%%rsp";
  if (m_then == TRAP_GOES_ON)
    {
      /* Jump over two bytes of padding, the jump back and the site.  */
      cold (pop);
      cold (".byte 0xeb," + to_string (2 + 5 + sizeof (mc_site)) + ",0,0");
    }
  else
    {
      cold (result ? instruction (take, "(%%rsp)", result->word ())
                   : ".long 0x401f0f");
      cold (pop);
    }
  cold (".byte 0xe9;.long "
        + (m_then == TRAP_RETRIES ? retry_label : resume_label) + "-.-4");
  add_site (m_trap_place ? m_trap_place : m_place, kind, check);
  next_trap (UNKNOWN_LOCATION, TRAP_RESUMES);
}

void
assembly::next_trap (location_t place, continuation then)
{
  m_trap_place = place;
  m_then = then;
}

void
assembly::resume (const char *jump)
{
  cold (jump + (' ' + resume_label));
}

void
assembly::retry_here ()
{
  m_hot += retry_label + ':';
}

std::string
assembly::site (const marker &check)
{
  add_site (m_place, MC_TRAP_NONE, check);
  return cold_label;
}

builder &
assembly::finish ()
{
  std::string text = m_hot;
  if (!m_cold.empty ())
    text += resume_label + ":.subsection 1;" + cold_label + ':' + m_cold
            + ".previous";

  vec<tree, va_gc> *inputs = nullptr, *outputs = nullptr;
  for (tree operand : m_inputs)
    vec_safe_push (inputs, operand);
  for (tree operand : m_outputs)
    vec_safe_push (outputs, operand);
  gasm *stmt = gimple_build_asm_vec (
      number_operands (text, m_outputs.size ()).c_str (), inputs, outputs,
      nullptr, nullptr);
  gimple_asm_set_volatile (stmt, true);
  for (tree operand : m_outputs)
    SSA_NAME_DEF_STMT (TREE_VALUE (operand)) = stmt;
  vec_free (inputs);
  vec_free (outputs);
  m_setup.add (stmt);
  return m_setup;
}

void
assembly::replace (gasm *marker_stmt)
{
  replace_marker (marker_stmt, finish ());
}

}
