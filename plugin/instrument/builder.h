/* Building a few statements, and inserting them.

       builder b (stmt);
       b.call (RT_mark_set, { b.address (ref), b.word (4), b.integer (0) });
       b.insert_after (stmt);  */

#ifndef MEMCHECK_BUILDER_H
#define MEMCHECK_BUILDER_H

#include "marker.h"
#include "runtime.h"

namespace memcheck
{

class builder
{
public:
  explicit builder (location_t location) : m_location (location) {}
  /* At the place of STMT, or of the nearest statement that has one.  */
  explicit builder (gimple *stmt);

  location_t
  location () const
  {
    return m_location;
  }

  static tree
  word (uint64_t value)
  {
    return build_int_cstu (uint64_type_node, value);
  }

  static tree
  integer (int value)
  {
    return build_int_cst (integer_type_node, value);
  }

  /* A GIMPLE value for the expression EXPR.  */
  tree value (tree expr);
  tree convert (tree type, tree operand);
  tree unary (tree_code code, tree type, tree operand);
  tree binary (tree_code code, tree type, tree left, tree right);
  /* An operation on 64-bit words.  */
  tree words (tree_code code, tree left, tree right);
  tree address (tree ref);

  /* VALUE, in a name that may be used later than VALUE itself is.  */
  tree lasting (tree value);

  void assign (tree lhs, tree rhs);
  /* Arguments are converted.  Gives the result, or null.  */
  tree call (runtime_function function, std::initializer_list<tree> arguments);
  /* Gives a result of TYPE, or null if TYPE is.  */
  tree mark (const marker &check, std::initializer_list<tree> operands,
             tree type = NULL_TREE);
  tree site (unsigned flags = 0, unsigned size = 0);
  tree variable (const variable_info &info);
  /* The canonical frame address, as a word.  */
  tree frame ();
  void add (gimple *stmt);

  /* Each of these leaves the builder empty, and ready for more.  */
  void insert_before (gimple *stmt);
  /* On the normal way out of STMT, which may be a PHI.  */
  void insert_after (gimple *stmt);
  void insert_at_entry ();
  /* Before the statement that ends BB, if one does.  */
  void insert_at_end (basic_block bb);
  /* Right after NAME gets its value.  */
  void insert_after_definition (tree name);
  /* Before STMT, in a new block that runs only if WORD compares to 0 as CODE
     says.  */
  void insert_before_if (gimple *stmt, tree_code code, tree word);

private:
  gimple_seq release ();

  location_t m_location;
  gimple_seq m_seq = nullptr;
};

/* The statements of FUN, each block after its dominators.  Leaves out debug
   statements, and the markers and calls that the plugin has added.  */
std::vector<gimple *> program_statements (function *fun);

/* The markers of FUN, in the same order.  */
std::vector<gasm *> markers_in_order (function *fun);

/* The reachable blocks of FUN in reverse postorder.  */
std::vector<basic_block> blocks_in_order (function *fun);

/* The block that defines VALUE, or the entry.  */
basic_block defining_block (tree value);

/* Whether VALUE is a name whose life must not be made longer.  */
bool abnormal_p (tree value);

/* Take STMT out of its function.  Nothing may use what it defines.  */
void remove_statement (gimple *stmt);

/* A call to setjmp or its kin must stay first in its block.  */
bool returns_twice_p (const gimple *stmt);

}

#endif
