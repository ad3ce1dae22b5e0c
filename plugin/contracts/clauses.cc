/* The checks of one function's clauses.  */

#include "clauses.h"

#include "contracts/abi.h"

namespace memcheck
{

namespace
{

mc_clause_kind
reported_kind (const acsl_clause &clause)
{
  switch (clause.kind)
    {
    case ACSL_ASSERT:
      return clause.is_check ? MC_CLAUSE_CHECK : MC_CLAUSE_ASSERT;
    case ACSL_REQUIRES:
      return MC_CLAUSE_REQUIRES;
    case ACSL_ASSUMES:
      return MC_CLAUSE_ASSUMES;
    case ACSL_COMPLETE:
      return MC_CLAUSE_COMPLETE;
    case ACSL_DISJOINT:
      return MC_CLAUSE_DISJOINT;
    case ACSL_ASSIGNS:
      return MC_CLAUSE_ASSIGNS;
    case ACSL_ENSURES:
      return MC_CLAUSE_ENSURES;
    case ACSL_LOOP_INVARIANT:
      return MC_CLAUSE_LOOP_INVARIANT;
    case ACSL_LOOP_VARIANT:
      return MC_CLAUSE_LOOP_VARIANT;
    }
  gcc_unreachable ();
}

const char *
name_of (const acsl_label *label)
{
  switch (label->kind)
    {
    case ACSL_LABEL_PRE:
      return "Pre";
    case ACSL_LABEL_LOOP_ENTRY:
      return "LoopEntry";
    case ACSL_LABEL_LOOP_CURRENT:
      return "LoopCurrent";
    default:
      return label->name;
    }
}

}

clause_writer::clause_writer (routine &function)
    : m_function (function),
      m_start (function, DECL_SOURCE_LOCATION (function.decl))
{
}

tree
clause_writer::lasting_variable (tree type)
{
  return m_start.copy (build_zero_cst (type));
}

/* The address of the function's mc_anchor.  */
tree
clause_writer::anchor ()
{
  if (!m_anchor)
    {
      tree variable = m_function.variable (long_unsigned_type_node);
      TREE_ADDRESSABLE (variable) = 1;
      m_anchor
          = m_start.convert (ptr_type_node, build_fold_addr_expr (variable));
      m_start.call ("contract_enter", { m_anchor });
    }
  return m_anchor;
}

/* The moment of LABEL, at which TERM, if any, is to be evaluated.  Null after
   a warning.  */
moment *
clause_writer::find_moment (const acsl_label *label, const acsl_term *term,
                            const label_scope &labels, location_t place) const
{
  moment *then = nullptr;
  if (label->kind == ACSL_LABEL_PRE)
    then = labels.pre;
  else if (label->kind == ACSL_LABEL_LOOP_ENTRY)
    then = labels.loop_entry;
  else if (label->kind == ACSL_LABEL_LOOP_CURRENT)
    then = labels.loop_current;
  else if (labels.c_labels.count (label->name))
    then = labels.c_labels.at (label->name);
  if (!then)
    {
      warning_at (place, 0,
                  label->kind == ACSL_LABEL_C
                      ? "no label %qs comes before this annotation"
                      : "label %qs is used outside a loop",
                  name_of (label));
      return nullptr;
    }

  auto out_of_scope = [&] (const acsl_term *each) {
    tree decl = (tree)each->variable;
    if (!decl || !VAR_P (decl) || !auto_var_in_fn_p (decl, m_function.decl)
        || std::count (then->locals.begin (), then->locals.end (), decl))
      return false;
    if (DECL_NAME (decl))
      warning_at (place, 0, "%qD does not exist at label %qs", decl,
                  name_of (label));
    else
      warning_at (place, 0, "the result does not exist at label %qs",
                  name_of (label));
    return true;
  };
  if (term && any_term (term, out_of_scope))
    return nullptr;
  then->used = true;
  then->saves.place = place;
  return then;
}

tree
clause_writer::snapshot (moment &then)
{
  if (!then.snapshot)
    {
      then.snapshot = lasting_variable (long_unsigned_type_node);
      then.saves.assign (then.snapshot,
                         then.saves.call (long_unsigned_type_node,
                                          "snapshot_begin",
                                          { anchor (), then.snapshot }));
    }
  return then.snapshot;
}

history::saved
clause_writer::save (moment &then, const acsl_term *term)
{
  history::saved kept
      = { { lasting_variable (type_of (term->sort, term->width)),
            term->sort == ACSL_POINTER
                ? lasting_variable (long_integer_type_node)
                : NULL_TREE },
          lasting_variable (boolean_type_node) };
  code &c = then.saves;
  history none;
  tree undefined = m_function.label (), done = m_function.label ();
  tree mark = has_big_integer_p (term) ? mark_integers (c) : NULL_TREE;
  term_value value
      = evaluator (c, none, evaluator::QUIET, undefined).evaluate (term);
  if (width_of (term) == ACSL_BIG)
    value.scalar = c.call (long_integer_type_node, "integer_keep",
                           { anchor (), value.scalar, kept.value.scalar });
  assign (c, kept.value, value);
  c.assign (kept.defined, boolean_true_node);
  c.jump (done);
  c.define (undefined);
  c.call ("contract_forget", {});
  c.assign (kept.defined, boolean_false_node);
  c.define (done);
  if (mark)
    release_integers (c, mark);
  return kept;
}

bool
clause_writer::recall_values (const acsl_term *term, const label_scope &labels,
                              location_t place, history &past)
{
  return !any_term (term, [&] (const acsl_term *each) {
    if (each->op != ACSL_SAVED)
      return false;
    moment *then = find_moment (each->label, each->operands[0], labels, place);
    if (then)
      past.values[each] = save (*then, each->operands[0]);
    return !then;
  });
}

/* Have the values and the memory kept that CLAUSE needs.  False after a
   warning.  */
bool
clause_writer::recall (const acsl_clause &clause, const label_scope &labels,
                       location_t place, history &past)
{
  if (!recall_values (clause.term, labels, place, past))
    return false;
  for (const acsl_label *label : labels_read_by (clause.term))
    {
      moment *then = find_moment (label, nullptr, labels, place);
      if (!then)
        return false;
      past.snapshots[label] = snapshot (*then);
    }
  for (const acsl_snapshot *each = clause.snapshots; each; each = each->next)
    {
      moment *then = find_moment (each->label, each->root, labels, place);
      if (!then)
        return false;
      tree taken = snapshot (*then), done = m_function.label ();
      history::saved root = save (*then, each->root);
      then->saves.jump_unless (root.defined, done);
      then->saves.call ("snapshot_add",
                        { taken, root.value.scalar,
                          build_int_cst (integer_type_node, each->deep) });
      then->saves.define (done);
    }
  return true;
}

void
clause_writer::fail (code &c, const acsl_clause &clause) const
{
  expanded_location place = expand_location (c.place);
  c.call ("contract_fail",
          { build_int_cst (integer_type_node, reported_kind (clause)),
            code::string (place.file),
            build_int_cst (unsigned_type_node, place.line),
            build_int_cst (unsigned_type_node, place.column),
            code::string (IDENTIFIER_POINTER (DECL_NAME (m_function.decl))),
            code::string (clause.name),
            code::string (clause.behavior ? clause.behavior->name : nullptr),
            code::string (text_of (clause.body)) });
}

void
clause_writer::check (code &c, const part &source, const acsl_clause &clause,
                      const label_scope &labels, code *at_exit)
{
  c.place = source.place (clause.span);
  if (clause.kind == ACSL_ASSUMES)
    clause.behavior->data = lasting_variable (boolean_type_node);
  history past;
  if (!recall (clause, labels, c.place, past))
    return;

  tree failed = m_function.label (), shown = m_function.label ();
  tree held = m_function.label (), done = m_function.label ();
  evaluator quiet (c, past, evaluator::QUIET, failed);
  evaluator verbose (c, past, evaluator::SHOW, shown);
  if (clause.guard)
    c.jump_unless (quiet.evaluate (clause.guard).scalar, done);
  if (clause.kind == ACSL_ASSIGNS)
    {
      quiet.assigns = verbose.assigns
          = lasting_variable (long_unsigned_type_node);
      c.assign (quiet.assigns, c.call (long_unsigned_type_node,
                                       "assigns_begin", { anchor () }));
    }

  tree mark = has_big_integer_p (clause.term) ? mark_integers (c) : NULL_TREE;
  tree value = quiet.evaluate (clause.term).scalar;
  if (clause.kind == ACSL_ASSUMES)
    c.assign ((tree)clause.behavior->data, value);
  else
    c.jump_unless (value, failed);
  c.jump (held);

  c.define (failed);
  c.call ("contract_forget", {});
  tree shown_mark = mark_integers (c);
  verbose.evaluate (clause.term);
  c.define (shown);
  fail (c, clause);
  release_integers (c, shown_mark);
  c.define (held);
  if (mark)
    release_integers (c, mark);
  c.define (done);

  if (clause.kind == ACSL_ASSIGNS)
    {
      at_exit->place = c.place;
      tree kept = m_function.label ();
      tree holds = at_exit->call (integer_type_node, "assigns_holds",
                                  { quiet.assigns });
      at_exit->jump_if (at_exit->test (NE_EXPR, holds, integer_zero_node),
                        kept);
      fail (*at_exit, clause);
      at_exit->define (kept);
    }
}

void
clause_writer::finish (tree body)
{
  if (m_anchor)
    {
      code cleanup (m_function, m_start.place);
      cleanup.call ("contract_leave", { m_anchor });
      body
          = build2 (TRY_FINALLY_EXPR, void_type_node, body, cleanup.statement);
    }
  m_start.add (body);
  m_function.set_body (m_start.statement);
}

}
