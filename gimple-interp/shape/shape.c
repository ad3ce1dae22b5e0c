/* Entry points, budgets and verdicts.  */

#include "shape.h"

#include <stdlib.h>
#include <string.h>

#include "flow.h"
#include "search.h"

enum
{
  /* For one search from one entry point.  */
  ABSTRACT_WORK = 16000000,
  EXACT_WORK = 4000000,
  /* Without main, each gets less.  The exact search gets little if there can
     be no proof and no fault is suspected, as in most of any large library. */
  LIBRARY_WORK = 1000000,
  SUSPECT_WORK = 200000,
  GLANCE_WORK = 20000,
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
  /* Some is kept for later searches.  */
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
  int64_t most = analysis->has_main ? ABSTRACT_WORK : LIBRARY_WORK;
  struct shape_run run = search (analysis, budget, SHAPE_ABSTRACT, most);
  if (run.suspects_leak)
    run = search (analysis, budget, SHAPE_ABSTRACT_HOLDING, most / 2);
  struct shape_obstacle obstacle = run.doubt.reason ? run.doubt : run.alarm;
  if (!is_proof (&run))
    {
      int64_t work = run.doubt.reason ? GLANCE_WORK : SUSPECT_WORK;
      run = search (analysis, budget, SHAPE_EXACT,
                    analysis->has_main ? EXACT_WORK : work);
      /* It knows better which null came from the caller.  */
      if (run.doubt.reason && work == SUSPECT_WORK && !analysis->has_main)
        obstacle = run.doubt;
    }

  if (run.has_found)
    result->verdict = SHAPE_FAULTY;
  else if (is_proof (&run))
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
