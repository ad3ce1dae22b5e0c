/* One function's GIMPLE, as instructions of the IR.

       i_3 = PHI <i_1, i_2>
       _4 = p_5(D)->rows[i_3];   =>    %3 = convert %1(i)
                                       %4 = mul %3, 4
                                       %5 = pointer.add %0(p), %4 addressing
                                       %2 = load %5 number 8

   No optimization has run, so the names of one variable never live at once.
   They share a register, and a PHI needs no code.

   What the IR cannot say calls `refuse', and goes on with any operand.  The
   statement's code is then replaced by an UNSUPPORTED.  */

#ifndef MEMCHECK_BODY_H
#define MEMCHECK_BODY_H

#include "types.h"

#include "instrument/place/origins.h"
#include "instrument/reference.h"

namespace memcheck
{

class body_exporter
{
public:
  body_exporter (unit_builder &unit, function *fun);

  ir_function run ();

private:
  using operands = std::vector<ir_operand>;

  /* A pointer, and a constant number of bytes from it.  */
  struct address
  {
    ir_operand pointer;
    int64_t offset;
  };

  /* A register that holds where an array member is, from the time at which a
     pointer is taken from it.  */
  struct member_anchor
  {
    member_origin member;
    ir_operand start;
  };

  /* body.cc: blocks and statements.  */
  void export_block (basic_block bb);
  location_t place_of (gimple *stmt) const;
  bool pass_over_check (gimple *stmt);
  bool export_statement (gimple *stmt);
  void export_assignment (gassign *stmt);
  void export_asm (gasm *stmt);
  void export_switch (gswitch *stmt);
  void export_return (greturn *stmt);
  void leave_block (basic_block bb);
  ir_operand label (basic_block bb) const;
  template <typename action> bool attempt (action act);
  void refuse (const char *what);
  /* The instruction stays in place until the next is added.  */
  ir_instruction &emit (ir_opcode opcode, const operands &inputs,
                        ir_index result = IR_NONE);

  /* storage.cc: registers, locals and parameters.  */
  void join_names ();
  void promote_locals ();
  void enter ();
  void receive (tree parameter, std::vector<ir_index> &types);
  ir_operand temporary (ir_index type);
  ir_operand variable_register (tree decl);
  ir_operand name_register (tree name);
  ir_index local (tree decl);
  ir_operand local_address (ir_index local);
  /* The promoted variable that REF is the whole of, or null.  */
  tree promoted (tree ref) const;

  /* values.cc: constants and operations.  */
  ir_operand value (tree expr);
  ir_operand word (tree expr);
  ir_operand integer (ir_index type, int64_t number,
                      const ir_address &base = no_address);
  ir_operand constant (tree expr);
  ir_operand compute (ir_opcode opcode, ir_index type, const operands &inputs,
                      unsigned flags = 0);
  ir_operand convert (ir_operand from, ir_index type);
  ir_operand extract (ir_operand from, ir_index type, int64_t bit = 0);
  void evaluate (ir_operand result, tree expr);
  void operate (ir_operand result, tree_code code, tree type,
                const std::vector<tree> &inputs);
  void divide_up (ir_operand result, const operands &inputs);
  void require_type (tree type);
  ir_index type_of (ir_operand operand) const;
  static unsigned relation_of (tree_code code);

  /* memory.cc: references.  */
  address locate_object (tree base);
  address locate (const reference &access);
  address access (const reference &ref);
  ir_operand pointer_to (address where, unsigned flags = IR_ADDRESSING);
  ir_operand address_value (tree expr);
  ir_operand aggregate (tree expr, bool is_write = false);
  ir_operand size_of (tree expr);
  void load (ir_operand result, tree ref);
  void assign (tree lhs, ir_operand from);
  void copy (tree lhs, tree rhs);
  ir_operand load_reversed (const reference &ref, address where, tree type);
  void store_reversed (const reference &ref, address where, ir_operand from);

  /* members.cc: the bounds of array members.  */
  void plan_anchors ();
  const member_anchor *find_anchor (const member_origin &member) const;
  void set_anchor (gassign *stmt);
  ir_operand member_start (tree pointer, const member_origin &member);
  ir_operand offset_value (tree offset);
  void check_members (const reference &ref, address where);
  void hint_members (gcall *call, const operands &pointers);

  /* calls.cc.  */
  void export_call (gcall *call);
  bool export_builtin (gcall *call);
  void export_internal_call (gcall *call);
  void export_va_arg (gcall *call);
  void give (gcall *call, ir_operand result);
  void save_for_nonlocal_gotos ();

  unit_builder &m_unit;
  function *m_fun;
  ir_function m_ir = {};
  ir_index m_pointer_type;
  ir_index m_word_type;
  std::set<gimple *> m_evaluated;

  /* By index of the basic block.  */
  std::vector<ir_index> m_blocks;
  /* By SSA version: a forest of the names that share a register.  */
  std::vector<unsigned> m_leaders;
  std::vector<ir_index> m_name_registers;
  std::map<tree, ir_operand> m_variable_registers;
  std::map<tree, ir_index> m_locals;
  /* Scalars that GCC keeps in memory for no reason that remains.  */
  std::vector<tree> m_promoted;
  /* Where a result of variable size goes: a hidden first parameter.  */
  ir_operand m_result_pointer = {};
  /* By the member's FIELD_DECL.  */
  std::multimap<tree, member_anchor> m_anchors;

  /* These are about the statement at hand.  */
  location_t m_location = UNKNOWN_LOCATION;
  ir_index m_place = IR_NONE;
  const char *m_refusal = nullptr;
  std::map<tree, ir_operand> m_offsets;
};

}

#endif
