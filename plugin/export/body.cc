/* One function's blocks and statements.  */

#include "body.h"

#include "langhooks.h"

#include "annotations.h"
#include "contracts/source.h"
#include "instrument/instrument.h"
#include "instrument/place/strict.h"

namespace memcheck
{

namespace
{

/* The block that control falls into from BB, or null.  */
basic_block
next_block (basic_block bb)
{
  edge e;
  edge_iterator ei;
  FOR_EACH_EDGE (e, ei, bb->succs)
    if (e->flags & EDGE_FALLTHRU)
      return e->dest;
  FOR_EACH_EDGE (e, ei, bb->succs)
    if (!(e->flags & (EDGE_COMPLEX | EDGE_FAKE)))
      return e->dest;
  return nullptr;
}

/* The return that control comes to from BB, if nothing but ends of scopes
   lies between.  */
greturn *
return_after (basic_block bb)
{
  const int reach = 16;
  for (int i = 0;
       i < reach && (bb = next_block (bb)) && bb->index != EXIT_BLOCK; i++)
    for (gimple_stmt_iterator gsi = gsi_start_nondebug_bb (bb);
         !gsi_end_p (gsi); gsi_next_nondebug (&gsi))
      {
        gimple *stmt = gsi_stmt (gsi);
        if (!is_a<glabel *> (stmt) && !gimple_clobber_p (stmt)
            && gimple_code (stmt) != GIMPLE_PREDICT)
          return dyn_cast<greturn *> (stmt);
      }
  return nullptr;
}

bool
has_only_names_in_phis_p (basic_block bb)
{
  for (gphi_iterator gsi = gsi_start_phis (bb); !gsi_end_p (gsi);
       gsi_next (&gsi))
    for (unsigned i = 0; i < gimple_phi_num_args (gsi.phi ()); i++)
      if (!SSA_VAR_P (gimple_phi_arg_def (gsi.phi (), i)))
        return false;
  return true;
}

bool
undefined_p (tree value)
{
  return TREE_CODE (value) == SSA_NAME && SSA_NAME_IS_DEFAULT_DEF (value)
         && VAR_P (SSA_NAME_VAR (value));
}

}

body_exporter::body_exporter (unit_builder &unit, function *fun)
    : m_unit (unit), m_fun (fun), m_pointer_type (unit.type (ptr_type_node)),
      m_word_type (unit.type (uint64_type_node)),
      m_blocks (last_basic_block_for_fn (fun))
{
  for (gimple *stmt : evaluated_statements (fun))
    m_evaluated.insert (stmt);
}

ir_instruction &
body_exporter::emit (ir_opcode opcode, const operands &inputs, ir_index result)
{
  if (m_place == IR_NONE)
    m_place = m_unit.place (m_location);
  ir_instruction instruction = {};
  instruction.opcode = opcode;
  instruction.result = result;
  instruction.first_operand = m_ir.operands.count;
  instruction.operand_count = inputs.size ();
  instruction.place = m_place;
  instruction.index = IR_NONE;
  for (ir_operand each : inputs)
    IR_APPEND (m_ir.operands, each);
  ir_index index = IR_APPEND (m_ir.instructions, instruction);
  return m_ir.instructions.items[index];
}

void
body_exporter::refuse (const char *what)
{
  if (!m_refusal)
    m_refusal = what;
}

/* Keep what ACT emits, unless it is refused or the IR has no such operation.
   Gives whether the block goes on.  */
template <typename action>
bool
body_exporter::attempt (action act)
{
  ir_index first = m_ir.instructions.count;
  m_place = IR_NONE;
  m_refusal = nullptr;
  m_offsets.clear ();
  act ();
  for (ir_index i = first; i < m_ir.instructions.count; i++)
    if (!ir_instruction_is_valid (&m_unit.ir (), &m_ir,
                                  &m_ir.instructions.items[i]))
      refuse ("an operation on these types");
  if (m_refusal)
    {
      m_ir.instructions.count = first;
      emit (IR_OP_UNSUPPORTED, {}).index = m_unit.string (m_refusal);
    }
  ir_index end = m_ir.instructions.count;
  return end == first
         || !ir_is_terminator (m_ir.instructions.items[end - 1].opcode);
}

ir_operand
body_exporter::label (basic_block bb) const
{
  return { IR_LABEL, m_blocks[bb->index] };
}

void
body_exporter::export_assignment (gassign *stmt)
{
  tree lhs = gimple_assign_lhs (stmt);
  tree rhs = gimple_assign_rhs1 (stmt);
  if (gimple_clobber_p (stmt))
    {
      if (TREE_CODE (lhs) == SSA_NAME || promoted (lhs) == lhs)
        emit (IR_OP_UNSET, {}, value (lhs).index);
      else if (ends_scope_p (stmt) && VAR_P (lhs) && !is_global_var (lhs))
        emit (IR_OP_END_LOCAL, {}).index = local (lhs);
      return;
    }
  if (AGGREGATE_TYPE_P (TREE_TYPE (lhs)))
    return copy (lhs, rhs);

  set_anchor (stmt);
  bool is_single = gimple_assign_single_p (stmt);
  if (is_single && TREE_CODE (lhs) != SSA_NAME)
    return assign (lhs, value (rhs));
  ir_operand result = TREE_CODE (lhs) == SSA_NAME
                          ? name_register (lhs)
                          : temporary (m_unit.type (TREE_TYPE (lhs)));
  if (is_single && undefined_p (rhs)
      && SSA_NAME_VAR (lhs) == SSA_NAME_VAR (rhs))
    emit (IR_OP_UNSET, {}, result.index);
  else if (is_single)
    evaluate (result, rhs);
  else
    operate (result, gimple_assign_rhs_code (stmt), TREE_TYPE (lhs),
             { gimple_ops (stmt) + 1, gimple_ops (stmt) + stmt->num_ops });

  if (TREE_CODE (lhs) != SSA_NAME)
    return assign (lhs, result);
  if (m_refusal)
    return;
  ir_instruction &last = m_ir.instructions.items[m_ir.instructions.count - 1];
  if ((last.opcode == IR_OP_POINTER_ADD && only_followed_p (lhs))
      || (last.opcode == IR_OP_CONVERT && annotation_code_p (stmt)))
    last.flags |= IR_ADDRESSING;
}

/* An empty asm hides from the optimizer that it does nothing.  A register that
   it claims to write, and is not given, holds some set value.  */
void
body_exporter::export_asm (gasm *stmt)
{
  const char *text = gimple_asm_string (stmt);
  if (text[strspn (text, " \t\n")])
    return refuse ("inline assembly");

  std::map<unsigned, ir_operand> tied;
  for (unsigned i = 0; i < gimple_asm_ninputs (stmt); i++)
    {
      tree input = gimple_asm_input_op (stmt, i);
      const char *constraint
          = TREE_STRING_POINTER (TREE_VALUE (TREE_PURPOSE (input)));
      const char *digits = strpbrk (constraint, "0123456789");
      if (!digits || AGGREGATE_TYPE_P (TREE_TYPE (TREE_VALUE (input))))
        continue;
      ir_operand given = value (TREE_VALUE (input));
      tied[strtoul (digits, nullptr, 10)]
          = compute (IR_OP_MOVE, type_of (given), { given });
    }
  for (unsigned i = 0; i < gimple_asm_noutputs (stmt); i++)
    {
      tree output = TREE_VALUE (gimple_asm_output_op (stmt, i));
      tree type = TREE_TYPE (output);
      auto found = tied.find (i);
      if (AGGREGATE_TYPE_P (type))
        continue;
      ir_index wanted = m_unit.type (type);
      if (found != tied.end ())
        assign (output, extract (found->second, wanted));
      else if (TREE_CODE (output) == SSA_NAME)
        assign (output, integer (wanted, 0));
    }
}

void
body_exporter::export_switch (gswitch *stmt)
{
  tree type = TREE_TYPE (gimple_switch_index (stmt));
  operands inputs = { value (gimple_switch_index (stmt)),
                      label (gimple_switch_default_bb (m_fun, stmt)) };
  for (unsigned i = 1; i < gimple_switch_num_labels (stmt); i++)
    {
      tree each = gimple_switch_label (stmt, i);
      tree high = CASE_HIGH (each) ? CASE_HIGH (each) : CASE_LOW (each);
      inputs.insert (inputs.end (),
                     { constant (fold_convert (type, CASE_LOW (each))),
                       constant (fold_convert (type, high)),
                       label (gimple_switch_label_bb (m_fun, stmt, i)) });
    }
  emit (IR_OP_SWITCH, inputs);
}

void
body_exporter::export_return (greturn *stmt)
{
  tree result = gimple_return_retval (stmt);
  if (!result || variable_size_p (TREE_TYPE (result)))
    emit (IR_OP_RETURN, {});
  else
    emit (IR_OP_RETURN,
          { AGGREGATE_TYPE_P (TREE_TYPE (result)) ? aggregate (result)
                                                  : value (result) });
}

/* A block that main still holds is lost at its closing brace, where GCC adds
   a `return 0' that has no place.  */
location_t
body_exporter::place_of (gimple *stmt) const
{
  if (m_unit.for_analysis_p ()
      && LOCATION_LOCUS (gimple_location (stmt)) == BUILTINS_LOCATION)
    return m_fun->function_end_locus;
  return builder (stmt).location ();
}

/* False if STMT is the program's own, and is to be exported.  */
bool
body_exporter::pass_over_check (gimple *stmt)
{
  const char *const tangle = "an annotation of this form";
  if (!part_of_check_p (stmt))
    {
      if (depends_on_check_p (stmt))
        refuse (tangle);
      return false;
    }
  if (!is_ctrl_stmt (stmt))
    return true;
  if (basic_block next = block_after_check (gimple_bb (stmt)))
    emit (IR_OP_JUMP, { label (next) });
  else
    refuse (tangle);
  return true;
}

bool
body_exporter::export_statement (gimple *stmt)
{
  m_location = place_of (stmt);
  return attempt ([&] {
    if (m_unit.for_analysis_p () && pass_over_check (stmt))
      return;
    switch (gimple_code (stmt))
      {
      case GIMPLE_ASSIGN:
        return export_assignment (as_a<gassign *> (stmt));
      case GIMPLE_CALL:
        return export_call (as_a<gcall *> (stmt));
      case GIMPLE_ASM:
        return export_asm (as_a<gasm *> (stmt));
      case GIMPLE_SWITCH:
        return export_switch (as_a<gswitch *> (stmt));
      case GIMPLE_RETURN:
        return export_return (as_a<greturn *> (stmt));
      case GIMPLE_COND:
        {
          edge yes, no;
          extract_true_false_edges_from_block (gimple_bb (stmt), &yes, &no);
          require_type (TREE_TYPE (gimple_cond_lhs (stmt)));
          emit (IR_OP_BRANCH, { value (gimple_cond_lhs (stmt)),
                                value (gimple_cond_rhs (stmt)),
                                label (yes->dest), label (no->dest) })
              .number
              = relation_of (gimple_cond_code (stmt));
          return;
        }
      case GIMPLE_GOTO:
        emit (IR_OP_GOTO, { value (gimple_goto_dest (stmt)) });
        return;
      case GIMPLE_LABEL:
      case GIMPLE_NOP:
      case GIMPLE_PREDICT:
        return;
      case GIMPLE_RESX:
      case GIMPLE_EH_DISPATCH:
        return refuse ("exception handling");
      default:
        return refuse (gimple_code_name[gimple_code (stmt)]);
      }
  });
}

/* GCC's returns share one statement, which has the place of none of them.
   Here each has its own, at the last statement that gave the result.  */
void
body_exporter::leave_block (basic_block bb)
{
  basic_block next = next_block (bb);
  greturn *exit = bb->index == ENTRY_BLOCK ? nullptr : return_after (bb);
  tree result = exit ? gimple_return_retval (exit) : NULL_TREE;
  if (result && TREE_CODE (result) == SSA_NAME)
    for (gimple_stmt_iterator gsi = gsi_last_bb (bb); !gsi_end_p (gsi);
         gsi_prev (&gsi))
      {
        tree lhs = gimple_get_lhs (gsi_stmt (gsi));
        if (lhs && TREE_CODE (lhs) == SSA_NAME
            && name_register (lhs).index == name_register (result).index)
          {
            m_location = place_of (gsi_stmt (gsi));
            attempt ([&] { export_return (exit); });
            return;
          }
      }
  attempt ([&] {
    if (next && next != EXIT_BLOCK_PTR_FOR_FN (m_fun))
      emit (IR_OP_JUMP, { label (next) });
    else
      emit (IR_OP_UNREACHABLE, {});
  });
}

void
body_exporter::export_block (basic_block bb)
{
  ir_index index = m_blocks[bb->index];
  ir_index first = m_ir.instructions.count;
  bool goes_on = has_only_names_in_phis_p (bb)
                 || attempt ([&] { refuse ("code that has been optimized"); });
  for (gimple_stmt_iterator gsi = gsi_start_nondebug_bb (bb); !gsi_end_p (gsi);
       gsi_next_nondebug (&gsi))
    {
      gimple *stmt = gsi_stmt (gsi);
      if (glabel *each = dyn_cast<glabel *> (stmt))
        {
          tree decl = gimple_label_label (each);
          if (!FORCED_LABEL (decl) && !DECL_NONLOCAL (decl))
            continue;
          m_ir.blocks.items[index].is_addressed = true;
          m_unit.define_label (decl, m_fun->decl, index);
        }
      else if (goes_on
               && (!is_gimple_assign (stmt) || m_evaluated.count (stmt)))
        goes_on = export_statement (stmt);
    }
  if (goes_on)
    leave_block (bb);
  m_ir.blocks.items[index].first = first;
  m_ir.blocks.items[index].count = m_ir.instructions.count - first;
}

ir_function
body_exporter::run ()
{
  tree decl = m_fun->decl;
  m_location = DECL_SOURCE_LOCATION (decl);
  m_ir.name = m_unit.string (
      DECL_NAME (decl) ? lang_hooks.decl_printable_name (decl, 1) : "");
  m_ir.place = m_unit.place (m_location);
  if (DECL_STATIC_CONSTRUCTOR (decl))
    m_ir.constructor_priority = MAX (DECL_INIT_PRIORITY (decl), 1);
  if (DECL_STATIC_DESTRUCTOR (decl))
    m_ir.destructor_priority = MAX (DECL_FINI_PRIORITY (decl), 1);
  m_ir.is_reentered = m_fun->calls_setjmp || m_fun->has_nonlocal_label;
  m_ir.is_artificial = lookup_attribute ("artificial", DECL_ATTRIBUTES (decl));

  /* The first block receives the parameters.  */
  IR_APPEND (m_ir.blocks, ir_block ());
  basic_block bb;
  FOR_EACH_BB_FN (bb, m_fun)
    m_blocks[bb->index] = IR_APPEND (m_ir.blocks, ir_block ());

  join_names ();
  promote_locals ();
  plan_anchors ();
  if (attempt ([&] { enter (); }))
    leave_block (ENTRY_BLOCK_PTR_FOR_FN (m_fun));
  m_ir.blocks.items[0].count = m_ir.instructions.count;
  FOR_EACH_BB_FN (bb, m_fun)
    export_block (bb);
  return m_ir;
}

void
export_function (unit_builder &unit, function *fun)
{
  unit.define_function (fun->decl, body_exporter (unit, fun).run ());
}

/* A built-in function may touch less memory than its stand-in did.  */
unsigned
update_calls (function *fun)
{
  for (gimple *stmt : program_statements (fun))
    if (is_gimple_call (stmt))
      update_stmt (stmt);
  mark_virtual_operands_for_renaming (fun);
  return TODO_update_ssa;
}

}
