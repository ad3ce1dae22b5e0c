/* Calls, and the built-in functions that are instructions or nothing.  */

#include "body.h"

#include "internal-fn.h"

#include "instrument/place/allocas.h"

namespace memcheck
{

void
body_exporter::give (gcall *call, ir_operand result)
{
  if (tree lhs = gimple_call_lhs (call))
    assign (lhs, convert (result, m_unit.type (TREE_TYPE (lhs))));
}

/* The nested functions' __builtin_nonlocal_goto finds this frame there.  */
void
body_exporter::save_for_nonlocal_gotos ()
{
  ir_address callee = { IR_ADDRESS_SYMBOL,
                        m_unit.symbol ("__builtin_setjmp_setup",
                                       IR_PUBLIC | IR_FUNCTION | IR_SYSTEM),
                        IR_NONE };
  emit (IR_OP_CALL, { integer (m_pointer_type, 0, callee),
                      aggregate (m_fun->nonlocal_goto_save_area),
                      integer (m_pointer_type, 0) })
      .index
      = m_unit.signature (m_unit.type (void_type_node),
                          { m_pointer_type, m_pointer_type }, 2, false);
}

/* .VA_ARG (&list, (type *) 0, ...), with a last argument for a size that
   varies.  */
void
body_exporter::export_va_arg (gcall *call)
{
  const unsigned size_position = 3;
  tree type = TREE_TYPE (TREE_TYPE (gimple_call_arg (call, 1)));
  tree lhs = gimple_call_lhs (call);
  require_type (type);
  ir_operand size = gimple_call_num_args (call) > size_position
                        ? word (gimple_call_arg (call, size_position))
                        : integer (m_word_type, int_size_in_bytes (type));
  ir_operand pointer = temporary (m_pointer_type);
  emit (IR_OP_VA_ARG, { value (gimple_call_arg (call, 0)), size },
        pointer.index)
      .index
      = m_unit.type (type);
  if (!lhs || int_size_in_bytes (type) == 0)
    return;
  if (AGGREGATE_TYPE_P (type))
    emit (IR_OP_COPY, { aggregate (lhs, true), pointer, size });
  else
    give (call, compute (IR_OP_LOAD, m_unit.type (type), { pointer }));
}

void
body_exporter::export_internal_call (gcall *call)
{
  tree lhs = gimple_call_lhs (call);
  auto overflow = [&] (ir_opcode opcode) {
    if (lhs)
      give (call, compute (opcode, m_unit.type (TREE_TYPE (lhs)),
                           { value (gimple_call_arg (call, 0)),
                             value (gimple_call_arg (call, 1)) }));
  };
  switch (gimple_call_internal_fn (call))
    {
    case IFN_ADD_OVERFLOW:
      return overflow (IR_OP_ADD_OVERFLOW);
    case IFN_SUB_OVERFLOW:
      return overflow (IR_OP_SUB_OVERFLOW);
    case IFN_MUL_OVERFLOW:
      return overflow (IR_OP_MUL_OVERFLOW);
    case IFN_VA_ARG:
      return export_va_arg (call);
    case IFN_VEC_CONVERT:
    case IFN_BUILTIN_EXPECT:
    case IFN_ANNOTATE:
    case IFN_LAUNDER:
      return give (call, value (gimple_call_arg (call, 0)));
    case IFN_ABNORMAL_DISPATCHER:
    case IFN_FALLTHROUGH:
      return;
    default:
      return refuse (internal_fn_name (gimple_call_internal_fn (call)));
    }
}

/* False if CALL is to stay a call.  */
bool
body_exporter::export_builtin (gcall *call)
{
  auto argument = [&] (unsigned i) { return gimple_call_arg (call, i); };
  switch (DECL_FUNCTION_CODE (gimple_call_fndecl (call)))
    {
    case BUILT_IN_CONSTANT_P:
      give (call, integer (m_word_type, CONSTANT_CLASS_P (argument (0))));
      return true;
    case BUILT_IN_OBJECT_SIZE:
#if BUILDING_GCC_VERSION >= 12000
    case BUILT_IN_DYNAMIC_OBJECT_SIZE:
#endif
      /* Unknown: kinds 0 and 1 ask for an upper bound.  */
      give (call, integer (m_word_type,
                           TREE_CODE (argument (1)) == INTEGER_CST
                                   && TREE_INT_CST_LOW (argument (1)) >= 2
                               ? 0
                               : -1));
      return true;
    case BUILT_IN_EXPECT:
    case BUILT_IN_EXPECT_WITH_PROBABILITY:
    case BUILT_IN_ASSUME_ALIGNED:
    case BUILT_IN_EXTRACT_RETURN_ADDR:
    case BUILT_IN_FROB_RETURN_ADDR:
    case BUILT_IN_SPECULATION_SAFE_VALUE_PTR:
    case BUILT_IN_SPECULATION_SAFE_VALUE_1:
    case BUILT_IN_SPECULATION_SAFE_VALUE_2:
    case BUILT_IN_SPECULATION_SAFE_VALUE_4:
    case BUILT_IN_SPECULATION_SAFE_VALUE_8:
    case BUILT_IN_SPECULATION_SAFE_VALUE_16:
      give (call, value (argument (0)));
      return true;
    case BUILT_IN_DWARF_CFA:
      /* A function with nested ones stores this, for the debugger alone.  */
      give (call, integer (m_pointer_type, 0));
      return true;
    case BUILT_IN_PREFETCH:
    case BUILT_IN_CLEAR_CACHE:
    case BUILT_IN_UNWIND_INIT:
    case BUILT_IN_VA_END:
      return true;
    case BUILT_IN_UNREACHABLE:
      emit (IR_OP_UNREACHABLE, {});
      return true;
    case BUILT_IN_VA_START:
      emit (IR_OP_VA_START, { value (argument (0)) });
      return true;
    case BUILT_IN_VA_COPY:
      emit (IR_OP_COPY,
            { value (argument (0)), value (argument (1)),
              integer (m_word_type, int_size_in_bytes (va_list_type_node)) });
      return true;
    CASE_BUILT_IN_ALLOCA:
      {
        ir_operand pointer = temporary (m_pointer_type);
        emit (IR_OP_ALLOCA, { word (argument (0)) }, pointer.index).index
            = m_unit.variable (describe_alloca (call));
        give (call, pointer);
        return true;
      }
    case BUILT_IN_STACK_SAVE:
      give (call, compute (IR_OP_STACK_SAVE, m_pointer_type, {}));
      return true;
    case BUILT_IN_STACK_RESTORE:
      emit (IR_OP_STACK_RESTORE, { value (argument (0)) });
      return true;
    default:
      return false;
    }
}

void
body_exporter::export_call (gcall *call)
{
  if (gimple_call_internal_p (call))
    return export_internal_call (call);
  if (gimple_call_builtin_p (call, BUILT_IN_NORMAL) && export_builtin (call))
    return;

  tree fntype = gimple_call_fntype (call);
  tree lhs = gimple_call_lhs (call);
  tree result_type = lhs ? TREE_TYPE (lhs) : TREE_TYPE (fntype);
  unsigned flags = gimple_call_va_arg_pack_p (call) ? IR_FORWARDS : 0;
  operands inputs = { value (gimple_call_fn (call)) };
  std::vector<ir_index> types;
  require_type (result_type);
  if (tree chain = gimple_call_chain (call))
    {
      flags |= IR_HAS_CHAIN;
      inputs.push_back (value (chain));
    }
  bool is_aggregate = AGGREGATE_TYPE_P (result_type);
  if (is_aggregate && lhs)
    inputs.push_back (aggregate (lhs, true));
  if (variable_size_p (result_type))
    {
      if (!lhs)
        refuse ("an unused result of variable size");
      result_type = void_type_node;
      types.push_back (m_pointer_type);
    }
  else if (is_aggregate && lhs)
    flags |= IR_HAS_TARGET;

  size_t hidden = types.size ();
  operands firsts;
  for (unsigned i = 0; i < gimple_call_num_args (call); i++)
    {
      tree each = gimple_call_arg (call, i);
      tree type = TREE_TYPE (each);
      require_type (type);
      types.push_back (m_unit.type (type));
      firsts.push_back (AGGREGATE_TYPE_P (type) ? aggregate (each)
                                                : value (each));
      inputs.push_back (firsts.back ());
      if (variable_size_p (type))
        inputs.push_back (size_of (each));
    }
  size_t fixed_count = types.size ();
  if (stdarg_p (fntype))
    fixed_count = MIN (fixed_count, hidden + type_num_arguments (fntype));

  ir_index type = m_unit.type (result_type);
  bool has_value = lhs && !is_aggregate;
  bool is_direct = has_value && TREE_CODE (lhs) == SSA_NAME;
  ir_operand result = {};
  if (has_value)
    result = is_direct ? name_register (lhs) : temporary (type);
  hint_members (call, firsts);
  ir_instruction &added
      = emit (IR_OP_CALL, inputs, has_value ? result.index : IR_NONE);
  added.flags = flags;
  added.index = m_unit.signature (type, types, fixed_count, stdarg_p (fntype));
  if (has_value && !is_direct)
    assign (lhs, result);
}

}
