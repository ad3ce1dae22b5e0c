/* Where in a function its checks go.  */

#define INCLUDE_LIST
#include "body.h"

#include "tree-iterator.h"

#include "clauses.h"
#include "roots.h"

namespace memcheck
{

namespace
{

std::map<tree, part> markers;
/* The functions whose markers are still empty.  */
std::set<tree> marked_functions;

tree
result_type (tree fndecl)
{
  tree type = TREE_TYPE (TREE_TYPE (fndecl));
  return VOID_TYPE_P (type) ? NULL_TREE : type;
}

/* The names of CHECKED stand for PARAMETERS, by position.  */
part_site
site_of (const contract &checked, const std::vector<tree> &parameters,
         tree result)
{
  part_site site;
  site.result = result;
  for (size_t i = 0; i < MIN (parameters.size (), checked.parameters.size ());
       i++)
    site.names.push_back ({ DECL_NAME (checked.parameters[i]),
                            TREE_TYPE (checked.parameters[i]), parameters[i],
                            ACSL_NAME_PARAMETER });
  return site;
}

class function_checker
{
public:
  explicit function_checker (tree fndecl);

  void add_contract (const contract &checked);
  void fill_markers ();
  void finish ();

private:
  /* Loop annotations that have not yet met their loop.  */
  struct waiting_parts
  {
    std::vector<part> parts;
    /* How many locals were in scope before them.  */
    size_t outer_locals = 0;
    /* Of the first statement after them, which a `for' may have as its own. */
    location_t next = UNKNOWN_LOCATION;
  };

  void walk (tree *node);
  void walk_operands (tree node);
  void visit_marker (tree marker, const part &marked);
  void visit_label (tree *node);
  void visit_loop (tree *node);
  void check_loop (code &head, code &after, const waiting_parts &annotations);
  void drop_waiting ();
  void redirect_returns (tree exit);

  routine m_function;
  clause_writer m_writer;
  location_t m_place;
  /* Before the preconditions, and after them.  */
  moment m_entry, m_pre;
  code m_preconditions, m_assigns, m_assigned, m_postconditions;
  tree m_result = NULL_TREE;
  bool m_checks_exit = false;
  acsl_behavior *m_behaviors = nullptr;

  /* At the statement that the walk has reached.  */
  label_scope m_labels;
  std::vector<tree> m_locals;
  waiting_parts m_waiting;
  hash_set<tree> m_visited;
  std::list<std::pair<tree *, moment>> m_c_labels;
};

function_checker::function_checker (tree fndecl)
    : m_function (fndecl), m_writer (m_function),
      m_place (DECL_SOURCE_LOCATION (fndecl)), m_entry (m_function, m_place),
      m_pre (m_function, m_place), m_preconditions (m_function, m_place),
      m_assigns (m_function, m_place), m_assigned (m_function, m_place),
      m_postconditions (m_function, m_place)
{
  m_labels.pre = &m_pre;
}

void
function_checker::add_contract (const contract &checked)
{
  if (tree type = result_type (m_function.decl); type && !m_result)
    m_result = m_function.variable (type);
  part_site site
      = site_of (checked, parameters_of (m_function.decl), m_result);
  label_scope on_entry;
  on_entry.pre = &m_entry;
  const part &source = checked.clauses;
  for (const acsl_clause *each = type_part (source, site); each;
       each = each->next)
    {
      if (each->kind == ACSL_ENSURES)
        m_writer.check (m_postconditions, source, *each, m_labels);
      else if (each->kind == ACSL_ASSIGNS)
        m_writer.check (m_assigns, source, *each, m_labels, &m_assigned);
      else
        m_writer.check (m_preconditions, source, *each, on_entry);
      m_checks_exit
          |= each->kind == ACSL_ENSURES || each->kind == ACSL_ASSIGNS;
    }

  acsl_behavior **end = &m_behaviors;
  while (*end)
    end = &(*end)->next;
  *end = site.behaviors;
}

void
function_checker::drop_waiting ()
{
  for (const part &each : m_waiting.parts)
    warning_at (each.place (each.syntax->span), 0,
                "loop annotation is not followed by a loop");
  m_waiting = {};
}

void
function_checker::visit_marker (tree marker, const part &marked)
{
  if (marked.syntax->kind == ACSL_PART_LOOP)
    {
      if (m_waiting.next != UNKNOWN_LOCATION)
        drop_waiting ();
      m_waiting.parts.push_back (marked);
      m_waiting.outer_locals = m_locals.size ();
      return;
    }
  part_site site;
  site.behaviors = m_behaviors;
  code c (m_function, EXPR_LOCATION (marker));
  for (const acsl_clause *each = type_part (marked, site); each;
       each = each->next)
    m_writer.check (c, marked, *each, m_labels);
  BIND_EXPR_BODY (marker) = c.statement;
}

void
function_checker::visit_label (tree *node)
{
  tree name = DECL_NAME (LABEL_EXPR_LABEL (*node));
  if (!name)
    return;
  m_c_labels.emplace_back (node, moment (m_function, m_place, m_locals));
  m_labels.c_labels[IDENTIFIER_POINTER (name)] = &m_c_labels.back ().second;
}

/* Add to HEAD what runs at the start of each round.  A variant compares the
   present with the start of the last round, so it is checked before that is
   forgotten.  AFTER follows the loop, which a jump may enter again.  */
void
function_checker::check_loop (code &head, code &after,
                              const waiting_parts &annotations)
{
  part_site site;
  site.behaviors = m_behaviors;
  for (size_t i = annotations.outer_locals; i < m_locals.size (); i++)
    site.names.push_back ({ DECL_NAME (m_locals[i]), TREE_TYPE (m_locals[i]),
                            m_locals[i], ACSL_NAME_VARIABLE });

  code variants (m_function, head.place), invariants (m_function, head.place);
  for (const part &source : annotations.parts)
    for (const acsl_clause *each = type_part (source, site); each;
         each = each->next)
      m_writer.check (each->kind == ACSL_LOOP_VARIANT ? variants : invariants,
                      source, *each, m_labels);

  tree repeated = m_writer.lasting_variable (boolean_type_node);
  tree first_round = m_function.label ();
  m_labels.loop_entry->saves.assign (repeated, boolean_false_node);
  after.assign (repeated, boolean_false_node);
  head.jump_unless (repeated, first_round);
  head.add (variants.statement);
  head.define (first_round);
  head.assign (repeated, boolean_true_node);
  head.add (m_labels.loop_current->saves.statement);
  head.add (invariants.statement);
}

void
function_checker::visit_loop (tree *node)
{
  tree loop = *node;
  location_t place = EXPR_LOCATION (loop);
  if (m_waiting.next != UNKNOWN_LOCATION
      && (TREE_CODE (loop) != FOR_STMT
          || linemap_compare_locations (line_table, m_waiting.next, place)
                 > 0))
    drop_waiting ();
  waiting_parts annotations;
  std::swap (annotations, m_waiting);

  moment entry (m_function, place, m_locals);
  moment current (m_function, place, m_locals);
  moment *outer_entry = m_labels.loop_entry;
  moment *outer_current = m_labels.loop_current;
  m_labels.loop_entry = &entry;
  m_labels.loop_current = &current;
  code head (m_function, place), after (m_function, place);
  if (annotations.parts.empty ())
    head.add (current.saves.statement);
  else
    check_loop (head, after, annotations);
  walk_operands (loop);
  m_labels.loop_entry = outer_entry;
  m_labels.loop_current = outer_current;
  if (annotations.parts.empty () && !entry.used && !current.used)
    return;

  if (TREE_CODE (loop) == DO_STMT)
    {
      if (DO_BODY (loop))
        head.add (DO_BODY (loop));
      DO_BODY (loop) = head.statement;
    }
  else
    {
      tree *test = TREE_CODE (loop) == FOR_STMT ? &FOR_COND (loop)
                                                : &WHILE_COND (loop);
      /* A hint such as `#pragma GCC unroll' needs the test to come first.  */
      while (*test && TREE_CODE (*test) == ANNOTATE_EXPR)
        *test = TREE_OPERAND (*test, 0);
      tree condition = *test ? *test : boolean_true_node;
      *test = build2 (COMPOUND_EXPR, TREE_TYPE (condition), head.statement,
                      condition);
    }
  entry.saves.add (loop);
  entry.saves.add (after.statement);
  *node = entry.saves.statement;
}

void
function_checker::walk_operands (tree node)
{
  for (int i = 0; i < TREE_OPERAND_LENGTH (node); i++)
    {
      walk (&TREE_OPERAND (node, i));
      drop_waiting ();
    }
}

/* Visit the statements in NODE in the order of the source.  */
void
function_checker::walk (tree *node)
{
  tree stmt = *node;
  /* An operand, as of `x ?: y', can be in the tree twice.  */
  if (!stmt || m_visited.add (stmt))
    return;
  if (auto found = markers.find (stmt); found != markers.end ())
    return visit_marker (stmt, found->second);
  switch (TREE_CODE (stmt))
    {
    case STATEMENT_LIST:
      for (auto i = tsi_start (stmt); !tsi_end_p (i); tsi_next (&i))
        walk (tsi_stmt_ptr (i));
      return;
    case BIND_EXPR:
      {
        size_t outer_locals = m_locals.size ();
        walk (&BIND_EXPR_BODY (stmt));
        m_locals.resize (outer_locals);
        return drop_waiting ();
      }
    case TRY_FINALLY_EXPR:
      return walk_operands (stmt);
    case LABEL_EXPR:
      return visit_label (node);
    case FOR_STMT:
    case WHILE_STMT:
    case DO_STMT:
      return visit_loop (node);
    case DEBUG_BEGIN_STMT:
      return;
    default:
      break;
    }

  waiting_parts outer;
  std::swap (outer, m_waiting);
  if (!outer.parts.empty () && outer.next == UNKNOWN_LOCATION)
    outer.next = EXPR_LOCATION (stmt);
  if (TREE_CODE (stmt) == DECL_EXPR && VAR_P (DECL_EXPR_DECL (stmt)))
    {
      walk (&DECL_INITIAL (DECL_EXPR_DECL (stmt)));
      m_locals.push_back (DECL_EXPR_DECL (stmt));
    }
  else if (TREE_CODE (stmt) == CONSTRUCTOR)
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS (stmt); i++)
      walk (&CONSTRUCTOR_ELT (stmt, i)->value);
  else if (EXPR_P (stmt))
    walk_operands (stmt);
  m_waiting = outer;
}

void
function_checker::fill_markers ()
{
  walk (&DECL_SAVED_TREE (m_function.decl));
  drop_waiting ();
  for (auto &[node, then] : m_c_labels)
    if (then.used)
      {
        code both (m_function, m_place);
        both.add (*node);
        both.add (then.saves.statement);
        *node = both.statement;
      }
}

void
function_checker::redirect_returns (tree exit)
{
  struct redirection
  {
    routine &function;
    tree result, exit;
  } how = { m_function, m_result, exit };
  auto redirect = [] (tree *node, int *, void *data) {
    auto &how = *static_cast<redirection *> (data);
    if (TREE_CODE (*node) != RETURN_EXPR)
      return NULL_TREE;
    tree value = TREE_OPERAND (*node, 0);
    bool has_value = value && TREE_CODE (value) == MODIFY_EXPR
                     && TREE_CODE (TREE_OPERAND (value, 0)) == RESULT_DECL;
    /* A postcondition cannot speak of a result that was not given.  */
    if (how.result && !has_value)
      return NULL_TREE;
    code c (how.function, EXPR_LOCATION (*node));
    if (how.result)
      TREE_OPERAND (value, 0) = how.result;
    if (value)
      c.add (value);
    c.jump (how.exit);
    *node = c.statement;
    return NULL_TREE;
  };
  walk_tree_without_duplicates (&DECL_SAVED_TREE (m_function.decl), redirect,
                                &how);
}

void
function_checker::finish ()
{
  code c (m_function, m_place);
  for (const code *each :
       { &m_entry.saves, &m_preconditions, &m_pre.saves, &m_assigns })
    c.add (each->statement);
  if (!m_checks_exit)
    {
      c.add (DECL_SAVED_TREE (m_function.decl));
      return m_writer.finish (c.statement);
    }

  tree exit = m_function.label (), end = m_function.label ();
  redirect_returns (exit);
  c.add (DECL_SAVED_TREE (m_function.decl));
  if (function *fun = DECL_STRUCT_FUNCTION (m_function.decl))
    c.place = fun->function_end_locus;
  /* A body that gives no result still falls off the end, as GCC sees it.  */
  if (m_result)
    c.jump (end);
  c.define (exit);
  c.add (m_assigned.statement);
  c.add (m_postconditions.statement);
  if (m_result)
    c.leave (m_result);
  c.define (end);
  m_writer.finish (c.statement);
}

}

tree
marker_for (const part &marked)
{
  tree marker = keep (placeholder (marked.place (marked.syntax->span)));
  markers.emplace (marker, marked);
  marked_functions.insert (keep (current_function_decl));
  return marker;
}

void
diagnose_contract (tree fndecl, const contract &checked)
{
  tree type = result_type (fndecl);
  tree result
      = type ? keep (build_decl (UNKNOWN_LOCATION, VAR_DECL, NULL_TREE, type))
             : NULL_TREE;
  part_site site = site_of (checked, checked.parameters, result);
  type_part (checked.clauses, site);
}

void
add_checks (tree fndecl, const std::vector<contract> &contracts)
{
  bool marked = marked_functions.erase (fndecl);
  if ((!marked && contracts.empty ()) || seen_error ())
    return;
  if (lookup_attribute ("naked", DECL_ATTRIBUTES (fndecl)))
    {
      warning_at (DECL_SOURCE_LOCATION (fndecl), 0,
                  "annotations of naked function %qD are not checked", fndecl);
      return;
    }
  function_checker checker (fndecl);
  for (const contract &each : contracts)
    checker.add_contract (each);
  if (marked)
    checker.fill_markers ();
  checker.finish ();
}

}
