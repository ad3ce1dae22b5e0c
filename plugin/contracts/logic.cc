/* The terms that bind variables: \let, quantifiers, and calls of recursive
   logic functions, which become static functions.  */

#include "terms.h"

#include "varasm.h"

#include "roots.h"

namespace memcheck
{

namespace
{

void
find_labels (const acsl_term *term, std::set<const acsl_function *> &seen,
             std::vector<const acsl_label *> &labels)
{
  if (term->op == ACSL_SAVED)
    return;
  if (term->label && !std::count (labels.begin (), labels.end (), term->label))
    labels.push_back (term->label);
  if (term->op == ACSL_CALL && seen.insert (term->function).second)
    find_labels (term->function->body, seen, labels);
  for (unsigned i = 0; i < term->operand_count; i++)
    find_labels (term->operands[i], seen, labels);
}

/* Set by a logic function whose guard has failed, and cleared by its caller.
   A pointer to a local would need a chunk at each level of the recursion.  */
tree
failure_flag ()
{
  static tree decl;
  if (!decl)
    {
      decl = keep (build_decl (UNKNOWN_LOCATION, VAR_DECL,
                               get_identifier ("logic.failed"),
                               boolean_type_node));
      SET_DECL_ASSEMBLER_NAME (decl, DECL_NAME (decl));
      TREE_STATIC (decl) = TREE_USED (decl) = 1;
      DECL_ARTIFICIAL (decl) = DECL_IGNORED_P (decl) = 1;
      set_decl_tls_model (decl, TLS_MODEL_INITIAL_EXEC);
      varpool_node::finalize_decl (decl);
    }
  return decl;
}

}

std::vector<const acsl_label *>
labels_read_by (const acsl_term *term)
{
  std::set<const acsl_function *> seen;
  std::vector<const acsl_label *> labels;
  find_labels (term, seen, labels);
  return labels;
}

evaluator
evaluator::quiet (tree undefined) const
{
  evaluator copy = *this;
  copy.m_mode = QUIET;
  copy.m_undefined = undefined;
  return copy;
}

term_value
evaluator::let (const acsl_term *term)
{
  term_value bound = evaluate (term->operands[0]);
  m_locals[term->local] = bound;
  term_value value = evaluate (term->operands[1]);
  m_locals.erase (term->local);
  return value;
}

/* To show values, the loop runs quietly to the round that decides it or that
   has no value, and that round is then evaluated again.  */
tree
evaluator::quantifier (const acsl_term *term)
{
  const acsl_term *body = term->operands[2];
  acsl_width width = term->local->width;
  bool decides = term->sort == ACSL_BOOLEAN;
  bool is_forall = term->op == ACSL_FORALL;
  tree first = scalar (term, 0);
  tree last = scalar (term, 1);
  tree index = c.copy (first);
  tree result
      = c.copy (decides ? constant_boolean_node (is_forall, boolean_type_node)
                        : from_c (c,
                                  build_int_cst (integer_type_node,
                                                 term->op == ACSL_PRODUCT),
                                  term)
                              .scalar);

  tree round = c.function.label (), found = c.function.label ();
  tree done = c.function.label ();
  c.jump_if (compare (c, GT_EXPR, width, first, last), done);
  evaluator inner = m_mode == SHOW ? quiet (found) : *this;
  inner.open_windows (term, first, last);
  inner.m_locals[term->local] = { index };
  tree mark = width != ACSL_BIG && has_big_integer_p (body) ? mark_integers (c)
                                                            : NULL_TREE;
  c.define (round);
  tree value = inner.evaluate (body).scalar;
  if (decides)
    c.jump_if (c.test (NE_EXPR, value,
                       constant_boolean_node (is_forall, boolean_type_node)),
               found);
  else
    c.assign (result,
              arithmetic (c, term->op == ACSL_SUM ? ACSL_ADD : ACSL_MULTIPLY,
                          width_of (term), result, value));
  if (mark && width_of (term) == ACSL_BIG)
    c.assign (result, release_integers (c, mark, result));
  else if (mark)
    release_integers (c, mark);
  c.assign (index, arithmetic (c, ACSL_ADD, width, index,
                               integer_constant (c, width, 1)));
  c.jump_if (compare (c, LE_EXPR, width, index, last), round);
  c.jump (done);

  c.define (found);
  if (m_mode == SHOW)
    {
      evaluator again = *this;
      /* A variable that the user did not write has no name.  */
      if (term->local->name)
        {
          c.call ("show_witness",
                  { code::string (term->local->name),
                    change_width (c, index, width, ACSL_BIG) });
          again.m_shown.insert (term->local->name);
        }
      again.m_locals[term->local] = { index };
      again.evaluate (body);
    }
  if (decides)
    c.assign (result, constant_boolean_node (!is_forall, boolean_type_node));
  else
    c.jump (m_undefined);
  c.define (done);
  return result;
}

/* Its parameters are the depth of the recursion, a snapshot for each label
   that it reads at, and those of FUNCTION.  */
tree
evaluator::function_for (acsl_function *function, location_t place)
{
  if (function->data)
    return (tree)function->data;
  const acsl_term *body = function->body;
  std::vector<const acsl_label *> labels = labels_read_by (body);
  std::vector<tree> types (1 + labels.size (), long_unsigned_type_node);
  for (unsigned i = 0; i < function->parameter_count; i++)
    {
      const acsl_local *local = function->parameters[i];
      types.push_back (type_of (local->sort, local->width));
      if (local->sort == ACSL_POINTER)
        types.push_back (long_integer_type_node);
    }
  static unsigned count;
  std::string symbol = "logic." + std::to_string (count++);
  tree result_type = type_of (body->sort, body->width);
  routine made (new_function (place, get_identifier (function->name), symbol,
                              result_type, types));
  function->data = made.decl;

  code c (made, place);
  history past;
  tree undefined = made.label ();
  evaluator inner (c, past, EXPLAIN, undefined);
  std::vector<tree> parameters = parameters_of (made.decl);
  auto next = parameters.begin ();
  inner.m_depth = *next++;
  for (const acsl_label *label : labels)
    past.snapshots[label] = *next++;
  for (unsigned i = 0; i < function->parameter_count; i++)
    {
      term_value &value = inner.m_locals[function->parameters[i]];
      value.scalar = *next++;
      if (function->parameters[i]->sort == ACSL_POINTER)
        value.offset = *next++;
    }

  tree allowed
      = c.call (integer_type_node, "contract_may_recurse", { inner.m_depth });
  c.jump_if (c.test (EQ_EXPR, allowed, integer_zero_node), undefined);
  tree mark = has_big_integer_p (body) ? mark_integers (c) : NULL_TREE;
  term_value value = inner.evaluate (body);
  tree result = value.offset ? inner.materialize (value) : value.scalar;
  if (width_of (body) == ACSL_BIG)
    result = release_integers (c, mark, result);
  else if (mark)
    release_integers (c, mark);
  c.leave (result);
  c.define (undefined);
  c.assign (failure_flag (), boolean_true_node);
  c.leave (build_zero_cst (result_type));
  made.set_body (c.statement);
  return made.decl;
}

term_value
evaluator::call (const acsl_term *term)
{
  std::vector<tree> arguments = { c.operate (
      PLUS_EXPR, m_depth, build_one_cst (TREE_TYPE (m_depth))) };
  for (const acsl_label *label : labels_read_by (term->function->body))
    arguments.push_back (m_past.snapshots.at (label));
  for (unsigned i = 0; i < term->operand_count; i++)
    {
      term_value argument = evaluate (term->operands[i]);
      arguments.push_back (argument.scalar);
      if (argument.offset)
        arguments.push_back (argument.offset);
    }
  tree result = c.call (function_for (term->function, c.place), arguments);

  tree defined = c.function.label ();
  c.jump_unless (failure_flag (), defined);
  c.assign (failure_flag (), boolean_false_node);
  c.jump (m_undefined);
  c.define (defined);
  return { result,
           term->sort == ACSL_POINTER ? code::integer (0) : NULL_TREE };
}

}
