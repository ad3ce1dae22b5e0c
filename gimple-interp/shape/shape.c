/* Entry points, budgets and verdicts.  */

#include "shape.h"

#include <stdlib.h>
#include <string.h>

#include "flow.h"
#include "search.h"

enum
{
  /* For one search from one entry point.  */
  ABSTRACT_WORK = 30000000,
  EXACT_WORK = 4000000,
  /* The exact search gets little where there can be no proof, and no fault is
     suspected.  That is most of any large library.  */
  GLANCE_WORK = 20000,
  MAIN_GLANCE_WORK = 1000000,
  /* A unit without main has this for all its entry points together.  */
  UNIT_WORK = 4000000,
  UNIT_WORK_PER_INSTRUCTION = 100
};

struct budget
{
  int64_t left;
  /* Entry points that are still to come.  */
  ir_index entries;
};

static struct shape_run
search (struct shape_analysis *analysis, struct budget *budget,
        enum shape_mode mode, int64_t work)
{
  /* A quarter is kept for later entry points, and a quarter for later
     searches.  */
  int64_t share = budget->entries ? budget->left / 2 : budget->left / 4 * 3;
  struct shape_run run = { .analysis = analysis,
                           .unit = analysis->unit,
                           .mode = mode,
                           .budget = work < share ? work : share };
  shape_search (&run);
  budget->left -= run.work;
  return run;
}

static bool
is_proof (const struct shape_run *run)
{
  return !run->doubt.reason && !run->alarm.reason && !run->is_spent
         && !run->has_found;
}

static void
give_up (struct shape_result *result, struct shape_obstacle obstacle)
{
  result->verdict = SHAPE_UNKNOWN;
  result->reason = obstacle.reason ? obstacle.reason
                                   : "the analysis has spent its budget";
  result->reason_place = obstacle.reason ? obstacle.place : IR_NONE;
}

static void
judge (struct shape_analysis *analysis, struct budget *budget)
{
  struct shape_result *result = &analysis->result;
  struct shape_run run
      = search (analysis, budget, SHAPE_ABSTRACT, ABSTRACT_WORK);
  struct shape_obstacle obstacle = run.doubt.reason ? run.doubt : run.alarm;
  bool suspects_leak = run.suspects_leak;
  if (!is_proof (&run))
    {
      int64_t glance = analysis->has_main ? MAIN_GLANCE_WORK : GLANCE_WORK;
      bool is_doubtful = run.doubt.reason;
      run = search (analysis, budget, SHAPE_EXACT,
                    is_doubtful          ? glance
                    : analysis->has_main ? EXACT_WORK
                                         : 10 * glance);
      if (run.has_found)
        {
          result->verdict = SHAPE_FAULTY;
          return;
        }
      if (!is_doubtful && run.doubt.reason && !analysis->has_main)
        obstacle = run.doubt;
    }
  if (!is_proof (&run) && suspects_leak && !run.doubt.reason)
    run = search (analysis, budget, SHAPE_ABSTRACT_HOLDING, ABSTRACT_WORK / 4);
  if (is_proof (&run))
    result->assumptions = run.assumptions;
  else
    give_up (result, obstacle);
}

/* The first function that runs without being called, or IR_NONE.  */
static ir_index
find_constructor (const struct ir_unit *unit)
{
  for (ir_index i = 0; i < unit->functions.count; i++)
    if (unit->functions.items[i].constructor_priority
        || unit->functions.items[i].destructor_priority)
      return i;
  return IR_NONE;
}

static void
analyze_entry (struct shape_analysis *analysis, struct budget *budget,
               ir_index function)
{
  const struct ir_unit *unit = analysis->unit;
  ir_index constructor
      = analysis->has_main ? find_constructor (unit) : IR_NONE;
  analysis->result = (struct shape_result){ .function = function,
                                            .verdict = SHAPE_PROVED,
                                            .reason_place = IR_NONE };
  if (constructor != IR_NONE)
    give_up (&analysis->result,
             (struct shape_obstacle){
                 "constructors and destructors are not followed",
                 unit->functions.items[constructor].place });
  else
    judge (analysis, budget);

  /* Asking for pictures must not change a later verdict.  */
  struct budget apart = { EXACT_WORK, 0 };
  if (analysis->settings->wants_invariants)
    search (analysis, &apart, SHAPE_SURVEY, EXACT_WORK);
}

static void
forget_result (struct shape_analysis *analysis)
{
  for (ir_index i = 0; i < analysis->kept.count; i++)
    free (analysis->kept.items[i]);
  analysis->kept.count = 0;
  free (analysis->result.findings.items);
  free (analysis->result.invariants.items);
}

static bool
is_entry (const struct ir_unit *unit, const struct ir_symbol *symbol,
          bool has_main)
{
  return (symbol->flags
          & (IR_PUBLIC | IR_FUNCTION | IR_ALIAS | IR_INLINE_ONLY))
             == (IR_PUBLIC | IR_FUNCTION)
         && symbol->definition != IR_NONE
         && (!has_main
             || strcmp (unit->strings.items[symbol->name], "main") == 0);
}

void
shape_analyze (const struct ir_unit *unit,
               const struct shape_settings *settings, shape_receiver *receive,
               void *context)
{
  ir_index count = unit->functions.count;
  struct shape_analysis analysis
      = { .unit = unit,
          .settings = settings,
          .flows = shape_zeros (count, sizeof *analysis.flows) };
  bool *is_wanted = shape_zeros (count, sizeof *is_wanted);
  struct budget budget = { UNIT_WORK, 0 };
  for (ir_index i = 0; i < unit->symbols.count; i++)
    analysis.has_main |= is_entry (unit, &unit->symbols.items[i], true);
  for (ir_index i = 0; i < unit->symbols.count; i++)
    if (is_entry (unit, &unit->symbols.items[i], analysis.has_main))
      {
        is_wanted[unit->symbols.items[i].definition] = true;
        budget.entries++;
      }
  for (ir_index i = 0; i < count; i++)
    budget.left += (int64_t)UNIT_WORK_PER_INSTRUCTION
                   * unit->functions.items[i].instructions.count;
  if (analysis.has_main)
    budget.left = 2 * (int64_t)ABSTRACT_WORK;

  for (ir_index i = 0; i < count; i++)
    if (is_wanted[i])
      {
        budget.entries--;
        analyze_entry (&analysis, &budget, i);
        receive (&analysis.result, context);
        forget_result (&analysis);
      }

  for (ir_index i = 0; i < count; i++)
    shape_free_flow (analysis.flows[i]);
  free (analysis.flows);
  free (analysis.kept.items);
  free (analysis.reported.items);
  free (is_wanted);
}
