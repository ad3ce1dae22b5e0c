/* Warnings and notes.  */

#include "shape/verdicts.h"

#include "diagnostic-path.h"
#include "tree-diagnostic.h"

namespace memcheck
{

namespace
{

const struct
{
  shape_assumption assumption;
  const char *text;
} assumptions[] = {
  { SHAPE_ASSUMES_PARAMETERS, "its pointer parameters are unaliased, "
                              "well-formed structures of their types" },
  { SHAPE_ASSUMES_ALLOCATION,
    "allocations succeed unless they are tested before any use or loop" },
  { SHAPE_ASSUMES_EXTERNALS,
    "functions of other files leave this file's variables alone" },
};

/* Such as ", assuming that A, and that B".  */
std::string
spell_assumptions (unsigned set)
{
  std::string text;
  for (const auto &each : assumptions)
    if (set & each.assumption)
      text += (text.empty () ? ", assuming that " : ", and that ")
              + std::string (each.text);
  return text;
}

/* That of FUNCTION stands in for a place that GCC did not give.  */
location_t
locate (const unit_builder &unit, ir_index place, ir_index function)
{
  location_t location = unit.location_of (place);
  return location != UNKNOWN_LOCATION
             ? location
             : DECL_SOURCE_LOCATION (unit.declaration_of (function));
}

void
warn (const unit_builder &unit, const shape_finding &finding)
{
  simple_diagnostic_path path (global_dc->printer);
  for (ir_index i = 0; i < finding.path.count; i++)
    {
      const shape_event &each = finding.path.items[i];
      path.add_event (locate (unit, each.place, each.function),
                      unit.declaration_of (each.function), each.depth, "%s",
                      each.text);
    }
  rich_location where (line_table,
                       locate (unit, finding.place, finding.function));
  where.set_path (&path);

  /* An inline function of a system header can be where the program's own
     fault shows.  */
  auto warned_of_system_headers = warns_of_system_headers ();
  warns_of_system_headers () = true;
  tree outer_function = current_function_decl;
  current_function_decl = unit.declaration_of (finding.function);
  warning_at (&where, 0, "%s [memcheck:%s]", finding.message, finding.kind);
  current_function_decl = outer_function;
  warns_of_system_headers () = warned_of_system_headers;
}

}

void
give_verdict (const unit_builder &unit, const shape_result &result)
{
  tree entry = unit.declaration_of (result.function);
  for (ir_index i = 0; i < result.findings.count; i++)
    warn (unit, result.findings.items[i]);
  if (result.verdict == SHAPE_PROVED)
    inform (DECL_SOURCE_LOCATION (entry),
            "%qD uses its pointers safely and loses no block%s "
            "[memcheck-shape:proved]",
            entry, spell_assumptions (result.assumptions).c_str ());
  else if (result.verdict == SHAPE_UNKNOWN)
    inform (locate (unit, result.reason_place, result.function),
            "no verdict on %qD: %s [memcheck-shape:unknown]", entry,
            result.reason);
}

void
give_up_on_unit (const std::string &reason)
{
  inform (UNKNOWN_LOCATION,
          "shape analysis has no verdict on %qs: %s [memcheck-shape:unknown]",
          main_input_filename, reason.c_str ());
}

}
