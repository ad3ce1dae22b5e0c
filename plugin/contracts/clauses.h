/* The checks of one function's clauses, and what they need from earlier.

   A term such as \old (x) is computed at a moment, and kept in a variable of
   the function.  The moment's code is already in its place, and grows as
   clauses ask for more:

       entry:  old_x = x;                  a moment
               ...
       exit:   if (!(x > old_x)) fail;     a check  */

#ifndef MEMCHECK_CONTRACTS_CLAUSES_H
#define MEMCHECK_CONTRACTS_CLAUSES_H

#include "terms.h"

namespace memcheck
{

struct moment
{
  moment (routine &function, location_t place, std::vector<tree> visible = {})
      : saves (function, place), locals (std::move (visible))
  {
  }

  code saves;
  /* The function's variables that are in scope there.  */
  std::vector<tree> locals;
  tree snapshot = NULL_TREE;
  bool used = false;
};

/* What the labels of a clause mean.  Those that are null mean nothing.  */
struct label_scope
{
  moment *pre = nullptr, *loop_entry = nullptr, *loop_current = nullptr;
  std::map<std::string, moment *> c_labels;
};

class clause_writer
{
public:
  explicit clause_writer (routine &function);

  /* Add to C the check of CLAUSE, which is one of SOURCE.  For an `assigns'
     clause, its second half is added to AT_EXIT.  */
  void check (code &c, const part &source, const acsl_clause &clause,
              const label_scope &labels, code *at_exit = nullptr);

  /* A variable that is zero when the function is entered.  */
  tree lasting_variable (tree type);

  /* Make BODY the function's, with what must come before it and after.  */
  void finish (tree body);

private:
  tree anchor ();
  moment *find_moment (const acsl_label *label, const acsl_term *term,
                       const label_scope &labels, location_t place) const;
  tree snapshot (moment &then);
  history::saved save (moment &then, const acsl_term *term);
  bool recall_values (const acsl_term *term, const label_scope &labels,
                      location_t place, history &past);
  bool recall (const acsl_clause &clause, const label_scope &labels,
               location_t place, history &past);
  void fail (code &c, const acsl_clause &clause) const;

  routine &m_function;
  code m_start;
  tree m_anchor = NULL_TREE;
};

}

#endif
