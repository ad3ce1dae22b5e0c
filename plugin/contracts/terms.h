/* The code that computes a term.

   A clause is computed twice.  The first time is quiet, and jumps away if a
   guard fails.  Only if the clause does not hold is it computed again, this
   time telling the runtime the value of each term, so that

       assert x / y > 0;

   becomes

       if (y == 0 || !(x / y > 0))
         show x, show y, explain "x / y" or show it, and fail;  */

#ifndef MEMCHECK_CONTRACTS_TERMS_H
#define MEMCHECK_CONTRACTS_TERMS_H

#include "code.h"
#include "scope.h"

namespace memcheck
{

/* A pointer is the one that its term started from, and a long OFFSET.  */
struct term_value
{
  tree scalar = NULL_TREE;
  tree offset = NULL_TREE;
};

/* Variables that were set at earlier labels.  */
struct history
{
  struct saved
  {
    term_value value;
    tree defined;
  };

  std::map<const acsl_term *, saved> values;
  std::map<const acsl_label *, tree> snapshots;
};

/* numbers.cc: scalars, which are held as their sort and width say.  */

tree type_of (acsl_sort sort, acsl_width width);
tree integer_constant (code &c, acsl_width width, __int128 value);
tree change_width (code &c, tree value, acsl_width from, acsl_width to);
tree nearest_long (code &c, tree value, acsl_width width);
tree integer_to_real (code &c, tree value, acsl_width width);
tree real_to_integer (code &c, tree value, acsl_width width);
/* VALUE has a C type, and the result is held as TERM is.  */
term_value from_c (code &c, tree value, const acsl_term *term);
/* VALUE modulo the range of the C integer type TYPE, in that type.  */
tree wrap_around (code &c, tree value, acsl_width width, tree type);
/* OP is one from ACSL_ADD to ACSL_BIT_XOR, and its guards have passed.  */
tree arithmetic (code &c, acsl_op op, acsl_width width, tree left, tree right);
tree compare (code &c, tree_code comparison, acsl_width width, tree left,
              tree right);

/* terms.cc.  */

/* Whether PREDICATE holds of TERM or of a term within it.  */
template <typename Predicate>
bool
any_term (const acsl_term *term, Predicate predicate)
{
  return predicate (term)
         || std::any_of (term->operands, term->operands + term->operand_count,
                         [&] (const acsl_term *operand) {
                           return any_term (operand, predicate);
                         });
}

/* The width of an integer, and ACSL_LONG for any other term.  */
acsl_width width_of (const acsl_term *term);
bool has_big_integer_p (const acsl_term *term);
term_value new_variable (routine &function, acsl_sort sort, acsl_width width);
void assign (code &c, const term_value &variable, const term_value &value);
/* Integers that are made after the mark end when it is released.  */
tree mark_integers (code &c);
tree release_integers (code &c, tree mark, tree kept = code::integer (0));

/* logic.cc.  */

/* The labels at which TERM, or a function that it calls, reads memory.  */
std::vector<const acsl_label *> labels_read_by (const acsl_term *term);

class evaluator
{
public:
  enum verbosity
  {
    QUIET,
    /* Say why a guard fails.  */
    EXPLAIN,
    /* And give the values of terms.  */
    SHOW
  };

  /* A guard that fails jumps to UNDEFINED.  */
  evaluator (code &c, const history &past, verbosity mode, tree undefined)
      : c (c), m_past (past), m_mode (mode), m_undefined (undefined),
        m_hot (mode != SHOW)
  {
  }

  term_value evaluate (const acsl_term *term);

  /* The mc_assigns that ACSL_ASSIGNABLE adds to.  */
  tree assigns = NULL_TREE;

private:
  /* Memory that a quantifier reads, and that was validated before it: for D
     below COUNT, the scalar at offset LOW + D can be read at BYTES + D.  */
  struct window
  {
    tree low, count, bytes;
  };

  term_value compute (const acsl_term *term);
  term_value evaluate_arm (const acsl_term *term);
  tree scalar (const acsl_term *term, unsigned operand);
  tree bytes (const acsl_term *term, unsigned operand);
  tree address (const term_value &pointer);
  tree materialize (const term_value &pointer);
  void guard (tree condition, const acsl_term *term, const char *reason);
  void show (const acsl_term *term, const term_value &value);
  term_value constant (const acsl_term *term);
  term_value conversion (const acsl_term *term);
  term_value cast (const acsl_term *term);
  tree operation (const acsl_term *term);
  tree comparison (const acsl_term *term, tree_code how);
  term_value choice (const acsl_term *term);

  /* memory.cc.  */
  term_value variable_address (tree decl);
  term_value displace (const acsl_term *term);
  tree snapshot (const acsl_term *term);
  term_value load (const acsl_term *term);
  tree range_query (const acsl_term *term, const char *name);
  term_value query (const acsl_term *term);
  bool invariant_p (const acsl_term *term) const;
  bool affine_p (const acsl_term *term, const acsl_local *index) const;
  void find_loads (const acsl_term *term, const acsl_local *index, bool always,
                   std::vector<const acsl_term *> &loads) const;
  window open_window (const std::vector<const acsl_term *> &loads,
                      const acsl_local *index, tree first, tree last);
  void open_windows (const acsl_term *loop, tree first, tree last);

  /* logic.cc.  */
  evaluator quiet (tree undefined) const;
  term_value let (const acsl_term *term);
  tree quantifier (const acsl_term *term);
  term_value call (const acsl_term *term);
  static tree function_for (acsl_function *function, location_t place);

  code &c;
  const history &m_past;
  verbosity m_mode;
  tree m_undefined;
  /* Whether this code runs when the clause holds.  */
  bool m_hot;
  /* How many calls of logic functions are under way.  */
  tree m_depth = build_zero_cst (long_unsigned_type_node);
  std::map<const acsl_local *, term_value> m_locals;
  std::map<const acsl_term *, window> m_windows;
  /* The texts that have been shown on every path to here.  */
  std::set<std::string> m_shown;
};

}

#endif
