/* The tables of a unit of the IR, filled in from GCC's trees.

       unit_builder unit (unit_builder::FOR_RUNNING);
       export_function (unit, cfun);           for each function in SSA form
       const ir_unit &ir = unit.finish ();     once all have been

   Nothing here changes the program or writes a file, so the compiler can go on
   to make code.  Equal things get one entry.  */

#ifndef MEMCHECK_UNIT_BUILDER_H
#define MEMCHECK_UNIT_BUILDER_H

#include "ir-headers.h"

#include "instrument/marker.h"

namespace memcheck
{

const ir_address no_address = { IR_ADDRESS_NONE, IR_NONE, IR_NONE };

class unit_builder
{
public:
  enum purpose
  {
    FOR_RUNNING,
    /* What memcheck has added to the program is left out.  */
    FOR_ANALYSIS
  };

  explicit unit_builder (purpose use) : m_purpose (use) {}
  unit_builder (const unit_builder &) = delete;
  unit_builder &operator= (const unit_builder &) = delete;
  ~unit_builder () { ir_unit_free (&m_ir); }

  const ir_unit &
  ir () const
  {
    return m_ir;
  }

  bool
  for_analysis_p () const
  {
    return m_purpose == FOR_ANALYSIS;
  }

  /* The way back to GCC.  Each PLACE, or IR_NONE, gives UNKNOWN_LOCATION if
     it is not that of a statement or of a function.  */
  location_t location_of (ir_index place) const;
  tree declaration_of (ir_index function) const;

  ir_index string (const std::string &text);
  ir_index place (location_t location);
  ir_index variable (const variable_info &info);
  ir_index type (tree type);
  /* Each gives a layout or IR_NONE, for any TYPE.  */
  ir_index layout (tree type);
  ir_index pointee (tree type);
  ir_index signature (ir_index result, const std::vector<ir_index> &parameters,
                      size_t fixed_count, bool is_variadic);
  /* BYTES has the size of TYPE.  */
  ir_index constant (ir_index type, const void *bytes,
                     const ir_address &address = no_address);

  /* FLAGS count only if the name is new.  */
  ir_index symbol (const char *name, uint32_t flags);
  ir_index symbol (tree decl);

  /* OBJECT is a function, a label, a string or a static variable.  A literal
     is described as being at LOCATION, if it is new.  */
  ir_address address (tree object, location_t location);

  /* The unit takes over the tables of FUNCTION.  */
  void define_function (tree fndecl, const ir_function &function);
  void define_label (tree label, tree fndecl, ir_index block);

  /* Add the variables and the aliases.  Call this once.  */
  const ir_unit &finish ();

private:
  ir_index place (const char *file, unsigned line, unsigned column);
  ir_index literal (tree text, location_t location);
  void add_members (ir_index owner, tree type, const std::string &path,
                    uint64_t offset);
  void define_variable (tree decl);
  void define_alias (symtab_node *node);
  bool left_out_p (tree decl) const;
  void resolve (ir_address &address) const;

  const purpose m_purpose;
  ir_unit m_ir = {};
  /* By place, and by function.  */
  std::map<ir_index, location_t> m_locations;
  std::vector<tree> m_declarations;
  /* Each is keyed by the bytes of what it holds.  */
  using index_map = std::map<std::string, ir_index>;
  index_map m_strings, m_places, m_variables, m_types, m_signatures,
      m_constants, m_symbols, m_literals;
  /* By TYPE_UID.  Members are added at the end, when the structs that they
     point to are complete.  */
  std::map<unsigned, ir_index> m_layouts;
  std::vector<tree> m_layout_types;
  /* By DECL_UID.  Until the end, the address of a label holds that too, since
     a nested function can come before the one that it jumps to.  */
  std::map<unsigned, ir_address> m_labels;
  /* Those that have a symbol and await their definition.  */
  std::vector<tree> m_pending_variables;
};

/* Add FUN, which is in SSA form and has not been optimized.  */
void export_function (unit_builder &unit, function *fun);

/* For a pass that has undone the front end's changes, and places no checks.
   Gives its TODO_* flags.  */
unsigned update_calls (function *fun);

}

#endif
