/* Bounds that every caller of a static function has checked already.  */

#include "promises.h"

#include "ipa-utils.h"

#include "epochs.h"
#include "instrument/globals.h"
#include "instrument/lower/emit.h"
#include "instrument/lower/slots.h"
#include "offsets.h"

namespace memcheck
{

namespace
{

/* How many bytes from a pointer on can be read, and written.  */
struct room
{
  room
  either (const room &other) const
  {
    return { MAX (readable, other.readable), MAX (writable, other.writable) };
  }

  room
  both (const room &other) const
  {
    return { MIN (readable, other.readable), MIN (writable, other.writable) };
  }

  bool
  covers_p (const room &other) const
  {
    return readable >= other.readable && writable >= other.writable;
  }

  int64_t readable = 0;
  int64_t writable = 0;
};

/* A function and a position.  The function is null for none.  */
using parameter = std::pair<cgraph_node *, unsigned>;

/* What one call knows of one argument: its OWN checks, and those that were
   promised for the parameter that it INHERITS the argument from.  */
struct promise
{
  parameter to;
  room own;
  parameter inherits;
};

/* An ACCESS that a promise for a parameter can stand for.  */
struct claim
{
  gasm *stmt;
  parameter of;
  room needed;
};

parameter
parameter_of (tree value)
{
  unsigned position = 0;
  if (TREE_CODE (value) == SSA_NAME && SSA_NAME_IS_DEFAULT_DEF (value))
    for (tree each = DECL_ARGUMENTS (current_function_decl); each;
         each = DECL_CHAIN (each), position++)
      if (each == SSA_NAME_VAR (value))
        return { cgraph_node::get (current_function_decl), position };
  return {};
}

room
room_of_global (tree pointer)
{
  tree decl = TREE_CODE (pointer) == ADDR_EXPR ? TREE_OPERAND (pointer, 0)
                                               : NULL_TREE;
  if (!decl || !VAR_P (decl) || !is_global_var (decl) || !owned_global_p (decl)
      || DECL_THREAD_LOCAL_P (decl))
    return {};
  int64_t size = (int64_t)describe_global (decl).size;
  return { size, TREE_READONLY (decl) ? 0 : size };
}

class unit_survey
{
public:
  void add_function (function *fun);

  std::vector<promise> promises;
  std::vector<claim> claims;
  std::set<gimple *> calls;

private:
  void note_access (gasm *stmt, unsigned epoch);
  void note_call (gcall *call, unsigned epoch);

  /* What was checked in which block, by pointer and epoch.  */
  std::map<std::pair<tree, unsigned>,
           std::vector<std::pair<basic_block, room>>>
      m_checked;
};

void
unit_survey::note_access (gasm *stmt, unsigned epoch)
{
  const size_t max_checks = 32;
  marker check = marker::of (stmt);
  if (check.kind != MARK_ACCESS || check.flags & MC_SITE_CAST)
    return;
  tree origin = marker_operand (stmt, 0), base = marker_operand (stmt, 1);
  strip_offset (base, check.offset, origin);
  if (base != origin || check.offset < 0)
    return;
  int64_t end = check.offset + check.size;
  room needed = { end, check.flags & MC_SITE_WRITE ? end : 0 };
  auto &checks = m_checked[{ origin, epoch }];
  if (checks.size () < max_checks)
    checks.emplace_back (gimple_bb (stmt), needed);
  if (parameter of = parameter_of (origin); of.first && epoch == first_epoch)
    claims.push_back ({ stmt, of, needed });
}

void
unit_survey::note_call (gcall *call, unsigned epoch)
{
  if (gasm *record = entered_variable (call))
    {
      int64_t size = (int64_t)variable_info::parse (
                         marker::of (record).variable.c_str ())
                         .size;
      m_checked[{ gimple_call_lhs (call), epoch }].emplace_back (
          gimple_bb (call), room{ size, size });
    }
  tree fndecl = gimple_call_fndecl (call);
  cgraph_node *callee = fndecl ? cgraph_node::get (fndecl) : nullptr;
  if (!callee || !callee->has_gimple_body_p ())
    return;

  calls.insert (call);
  for (int i = 0; i < list_length (DECL_ARGUMENTS (fndecl)); i++)
    {
      promise &made = promises.emplace_back ();
      made.to = { callee, i };
      if ((unsigned)i >= gimple_call_num_args (call))
        continue;
      tree argument = gimple_call_arg (call, i);
      made.own = room_of_global (argument);
      for (auto [bb, checked] : m_checked[{ argument, epoch }])
        if (dominated_by_p (CDI_DOMINATORS, gimple_bb (call), bb))
          made.own = made.own.either (checked);
      if (epoch == first_epoch)
        made.inherits = parameter_of (argument);
    }
}

void
unit_survey::add_function (function *fun)
{
  m_checked.clear ();
  summarize_epochs (fun);
  calculate_dominance_info (CDI_DOMINATORS);
  for (auto [stmt, epoch] : date_statements (fun))
    if (gasm *check = as_marker (stmt))
      note_access (check, epoch);
    else
      note_call (as_a<gcall *> (stmt), epoch);
  free_dominance_info (CDI_DOMINATORS);
}

/* Whether the only way into NODE is by one of CALLS.  */
bool
callers_known_p (cgraph_node *node, const std::set<gimple *> &calls)
{
  if (!node->only_called_directly_p () || TREE_PUBLIC (node->decl)
      || node->has_aliases_p ()
      || lookup_attribute ("noipa", DECL_ATTRIBUTES (node->decl)))
    return false;
  for (cgraph_edge *edge = node->callers; edge; edge = edge->next_caller)
    if (!calls.count (edge->call_stmt))
      return false;
  return true;
}

/* What all calls promise for each parameter.  Optimistic, so that a recursive
   function can keep a promise to itself.  */
std::map<parameter, room>
solve (const unit_survey &found)
{
  const int max_rounds = 50;
  std::map<cgraph_node *, bool> is_known;
  std::map<parameter, room> rooms;
  for (const promise &each : found.promises)
    {
      auto [entry, is_new] = is_known.try_emplace (each.to.first);
      if (is_new)
        entry->second = callers_known_p (each.to.first, found.calls);
      if (entry->second)
        rooms[each.to] = { INT64_MAX, INT64_MAX };
    }

  for (int round = 0; round < max_rounds; round++)
    {
      bool changed = false;
      /* Callers come last.  */
      for (auto each = found.promises.rbegin ();
           each != found.promises.rend (); ++each)
        {
          room given = each->own.either (rooms[each->inherits]);
          room &known = rooms[each->to];
          changed |= !given.covers_p (known);
          known = known.both (given);
        }
      if (!changed)
        return rooms;
    }
  return {};
}

}

unsigned
remove_promised_checks (function *)
{
  if (!optimize || optimize_debug)
    return 0;
  unit_survey found;
  std::vector<cgraph_node *> order (symtab->cgraph_count);
  for (int i = ipa_reverse_postorder (order.data ()); i-- > 0;)
    if (order[i]->has_gimple_body_p () && gimple_has_body_p (order[i]->decl))
      {
        push_cfun (DECL_STRUCT_FUNCTION (order[i]->decl));
        found.add_function (cfun);
        pop_cfun ();
      }

  std::map<parameter, room> rooms = solve (found);
  for (const claim &each : found.claims)
    if (rooms[each.of].covers_p (each.needed))
      {
        push_cfun (DECL_STRUCT_FUNCTION (each.of.first->decl));
        remove_marker (each.stmt);
        pop_cfun ();
      }
  return 0;
}

}
