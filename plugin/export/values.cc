/* Constants and operations.  */

#include "body.h"

namespace memcheck
{

namespace
{

/* The instruction whose operands are those of CODE, or IR_OPCODE_COUNT.  */
ir_opcode
opcode_of (tree_code code)
{
  static const std::map<tree_code, ir_opcode> opcodes = {
    { PLUS_EXPR, IR_OP_ADD },
    { MINUS_EXPR, IR_OP_SUB },
    { MULT_EXPR, IR_OP_MUL },
    { TRUNC_DIV_EXPR, IR_OP_DIV },
    { EXACT_DIV_EXPR, IR_OP_DIV },
    { RDIV_EXPR, IR_OP_DIV },
    { TRUNC_MOD_EXPR, IR_OP_MOD },
    { MIN_EXPR, IR_OP_MIN },
    { MAX_EXPR, IR_OP_MAX },
    { BIT_AND_EXPR, IR_OP_AND },
    { BIT_IOR_EXPR, IR_OP_OR },
    { BIT_XOR_EXPR, IR_OP_XOR },
    { NEGATE_EXPR, IR_OP_NEG },
    { BIT_NOT_EXPR, IR_OP_NOT },
    { ABS_EXPR, IR_OP_ABS },
    { ABSU_EXPR, IR_OP_ABS },
    { CONJ_EXPR, IR_OP_CONJ },
    { LSHIFT_EXPR, IR_OP_SHL },
    { RSHIFT_EXPR, IR_OP_SHR },
    { LROTATE_EXPR, IR_OP_ROL },
    { RROTATE_EXPR, IR_OP_ROR },
    { COND_EXPR, IR_OP_SELECT },
    { VEC_COND_EXPR, IR_OP_SELECT },
    { NOP_EXPR, IR_OP_CONVERT },
    { CONVERT_EXPR, IR_OP_CONVERT },
    { FLOAT_EXPR, IR_OP_CONVERT },
    { FIX_TRUNC_EXPR, IR_OP_CONVERT },
    { PAREN_EXPR, IR_OP_CONVERT },
    { NON_LVALUE_EXPR, IR_OP_CONVERT },
    { COMPLEX_EXPR, IR_OP_COMPOSE },
    { VEC_PERM_EXPR, IR_OP_PERMUTE },
    { POINTER_PLUS_EXPR, IR_OP_POINTER_ADD },
    { POINTER_DIFF_EXPR, IR_OP_POINTER_DIFF },
  };
  auto found = opcodes.find (code);
  return found == opcodes.end () ? IR_OPCODE_COUNT : found->second;
}

}

unsigned
body_exporter::relation_of (tree_code code)
{
  static const std::map<tree_code, unsigned> relations = {
    { LT_EXPR, IR_LESS },
    { LE_EXPR, IR_LESS | IR_EQUAL },
    { GT_EXPR, IR_GREATER },
    { GE_EXPR, IR_GREATER | IR_EQUAL },
    { EQ_EXPR, IR_EQUAL },
    { NE_EXPR, IR_LESS | IR_GREATER | IR_UNORDERED },
    { LTGT_EXPR, IR_LESS | IR_GREATER },
    { ORDERED_EXPR, IR_LESS | IR_EQUAL | IR_GREATER },
    { UNORDERED_EXPR, IR_UNORDERED },
    { UNLT_EXPR, IR_UNORDERED | IR_LESS },
    { UNLE_EXPR, IR_UNORDERED | IR_LESS | IR_EQUAL },
    { UNGT_EXPR, IR_UNORDERED | IR_GREATER },
    { UNGE_EXPR, IR_UNORDERED | IR_GREATER | IR_EQUAL },
    { UNEQ_EXPR, IR_UNORDERED | IR_EQUAL },
  };
  return relations.find (code)->second;
}

ir_index
body_exporter::type_of (ir_operand operand) const
{
  const ir_unit &unit = m_unit.ir ();
  return ir_type_of (&unit, &m_ir, operand) - unit.types.items;
}

void
body_exporter::require_type (tree type)
{
  if (const char *what = missing_type (type))
    refuse (what);
}

ir_operand
body_exporter::integer (ir_index type, int64_t number, const ir_address &base)
{
  std::vector<int64_t> words (m_unit.ir ().types.items[type].size / 8 + 1,
                              number < 0 ? -1 : 0);
  words[0] = number;
  return { IR_CONSTANT, m_unit.constant (type, words.data (), base) };
}

ir_operand
body_exporter::constant (tree expr)
{
  ir_index type = m_unit.type (TREE_TYPE (expr));
  std::vector<unsigned char> bytes (m_unit.ir ().types.items[type].size);
  if (!native_encode_expr (expr, bytes.data (), bytes.size ()))
    refuse ("a constant of this type");
  return { IR_CONSTANT, m_unit.constant (type, bytes.data ()) };
}

ir_operand
body_exporter::compute (ir_opcode opcode, ir_index type,
                        const operands &inputs, unsigned flags)
{
  ir_operand result = temporary (type);
  emit (opcode, inputs, result.index).flags = flags;
  return result;
}

ir_operand
body_exporter::convert (ir_operand from, ir_index type)
{
  return type_of (from) == type ? from
                                : compute (IR_OP_CONVERT, type, { from });
}

/* Bits that FROM lacks are zeros.  */
ir_operand
body_exporter::extract (ir_operand from, ir_index type, int64_t bit)
{
  if (type_of (from) == type && bit == 0)
    return from;
  const ir_type *types = m_unit.ir ().types.items;
  if (bit == 0 && types[type].size > types[type_of (from)].size)
    return compute (IR_OP_COMPOSE, type, { from });
  ir_operand result = temporary (type);
  emit (IR_OP_EXTRACT, { from }, result.index).number = bit;
  return result;
}

/* The layout of a struct of variable size rounds unsigned quotients up.  */
void
body_exporter::divide_up (ir_operand result, const operands &inputs)
{
  ir_index type = type_of (result);
  ir_operand quotient = compute (IR_OP_DIV, type, inputs);
  ir_operand carry
      = compute (IR_OP_MIN, type,
                 { compute (IR_OP_MOD, type, inputs), integer (type, 1) });
  emit (IR_OP_ADD, { quotient, carry }, result.index).flags = IR_WRAPS;
}

void
body_exporter::operate (ir_operand result, tree_code code, tree type,
                        const std::vector<tree> &inputs)
{
  operands values;
  require_type (type);
  for (tree each : inputs)
    {
      require_type (TREE_TYPE (each));
      values.push_back (value (each));
    }
  if (INTEGRAL_TYPE_P (type) && TYPE_UNSIGNED (type))
    {
      if (code == CEIL_DIV_EXPR)
        return divide_up (result, values);
      if (code == FLOOR_DIV_EXPR || code == FLOOR_MOD_EXPR)
        code = code == FLOOR_DIV_EXPR ? TRUNC_DIV_EXPR : TRUNC_MOD_EXPR;
    }

  ir_opcode opcode = opcode_of (code);
  if (TREE_CODE_CLASS (code) == tcc_comparison)
    emit (IR_OP_COMPARE, values, result.index).number = relation_of (code);
  else if (code == BIT_INSERT_EXPR)
    emit (IR_OP_INSERT, { values[0], values[1] }, result.index).number
        = tree_to_shwi (inputs[2]);
  else if (opcode == IR_OPCODE_COUNT)
    refuse (get_tree_code_name (code));
  else if (opcode == IR_OP_CONVERT && type_of (values[0]) == type_of (result))
    emit (IR_OP_MOVE, values, result.index);
  else if (opcode == IR_OP_POINTER_ADD)
    emit (opcode, values, result.index).flags
        = distance_p (inputs[1]) ? IR_REBASES : 0;
  else
    emit (opcode, values, result.index).flags
        = ANY_INTEGRAL_TYPE_P (type) && TYPE_OVERFLOW_WRAPS (type) ? IR_WRAPS
                                                                   : 0;
}

/* EXPR is an operand of a statement, or the tree of an offset.  */
void
body_exporter::evaluate (ir_operand result, tree expr)
{
  tree_code code = TREE_CODE (expr);
  if (code == ADDR_EXPR)
    {
      /* Spare a move, if the last instruction made the address.  */
      ir_index first = m_ir.registers.count;
      ir_operand pointer = address_value (expr);
      if (pointer.kind == IR_REGISTER && pointer.index >= first
          && pointer.index + 1U == m_ir.registers.count
          && m_ir.instructions.count
          && m_ir.instructions.items[m_ir.instructions.count - 1].result
                 == pointer.index)
        m_ir.instructions.items[m_ir.instructions.count - 1].result
            = result.index;
      else
        emit (IR_OP_MOVE, { pointer }, result.index);
    }
  else if (code == SSA_NAME || CONSTANT_CLASS_P (expr) || promoted (expr))
    emit (IR_OP_MOVE, { value (expr) }, result.index);
  else if (DECL_P (expr) || REFERENCE_CLASS_P (expr))
    load (result, expr);
  else if (code == CONSTRUCTOR)
    {
      operands parts;
      require_type (TREE_TYPE (expr));
      for (unsigned i = 0; i < CONSTRUCTOR_NELTS (expr); i++)
        parts.push_back (value (CONSTRUCTOR_ELT (expr, i)->value));
      emit (IR_OP_COMPOSE, parts, result.index);
    }
  else if (UNARY_CLASS_P (expr) || BINARY_CLASS_P (expr)
           || COMPARISON_CLASS_P (expr) || code == COND_EXPR)
    operate (result, code, TREE_TYPE (expr),
             { &TREE_OPERAND (expr, 0),
               &TREE_OPERAND (expr, 0) + TREE_OPERAND_LENGTH (expr) });
  else
    refuse (get_tree_code_name (code));
}

ir_operand
body_exporter::value (tree expr)
{
  tree type = TREE_TYPE (expr);
  if (AGGREGATE_TYPE_P (type) || VOID_TYPE_P (type))
    {
      refuse ("an operation on a struct or an array");
      return integer (m_word_type, 0);
    }
  if (TREE_CODE (expr) == SSA_NAME)
    return name_register (expr);
  if (CONSTANT_CLASS_P (expr))
    return constant (expr);
  if (TREE_CODE (expr) == ADDR_EXPR)
    return address_value (expr);
  if (tree decl = promoted (expr))
    return extract (variable_register (decl), m_unit.type (type));
  ir_operand result = temporary (m_unit.type (type));
  evaluate (result, expr);
  return result;
}

ir_operand
body_exporter::word (tree expr)
{
  return convert (value (expr), m_word_type);
}

}
