/* What parsing and typing share: memory, diagnostics, and C's types.

   Work on one clause is an attempt.  A fault anywhere within it gives its
   diagnostic and unwinds to the attempt, which frees what was made:

       if (!acsl_attempt (unit, parse_clause, parser))
         skip_clause (parser);  */

#ifndef MEMCHECK_ACSL_UNIT_H
#define MEMCHECK_ACSL_UNIT_H

#include <setjmp.h>

#include "acsl.h"
#include "arena.h"

struct acsl_unit
{
  struct acsl_scope scope;
  struct acsl_arena arena;
  /* For names and labels, which outlive a failed attempt.  */
  struct acsl_arena lasting;
  struct acsl_definition *definitions;
  struct acsl_c_label *labels;
  /* A tsearch tree of the names that code which is not run may declare.  */
  void *ghost_names;

  jmp_buf *attempt;
  /* Diagnostics are dropped, as they have been given before.  */
  bool silent;
  /* The use whose definition is being expanded.  It takes the blame for
     faults, as the definition may be in another file.  */
  const struct acsl_span *use;
};

/* Call ACTION with DATA, and return whether it ended without a fault.  */
bool acsl_attempt (struct acsl_unit *unit, void (*action) (void *),
                   void *data);

#define ACSL_PRINTF __attribute__ ((format (printf, 3, 4)))

/* End the attempt, for a mistake or for what cannot be run.  The latter's
   message gives the reason.  */
_Noreturn void acsl_error (struct acsl_unit *unit, struct acsl_span span,
                           const char *format, ...) ACSL_PRINTF;
_Noreturn void acsl_refuse (struct acsl_unit *unit, struct acsl_span span,
                            const char *format, ...) ACSL_PRINTF;
/* Say that something is not checked, and go on.  */
void acsl_not_checked (struct acsl_unit *unit, struct acsl_span span,
                       const char *format, ...) ACSL_PRINTF;

void acsl_add_ghost_name (struct acsl_unit *unit, const char *name);
bool acsl_is_ghost_name (struct acsl_unit *unit, const char *name);

const struct acsl_label *acsl_c_label (struct acsl_unit *unit,
                                       const char *name);

/* A type of the logic: C_TYPE is null for boolean, integer and real.  */
struct acsl_type
{
  enum acsl_sort sort;
  acsl_handle c_type;
};

struct acsl_type acsl_type_of (struct acsl_unit *unit, acsl_handle c_type);

static inline struct acsl_c_type
acsl_describe (struct acsl_unit *unit, acsl_handle type)
{
  return unit->scope.describe (unit->scope.data, type);
}

static inline acsl_handle
acsl_pointer_to (struct acsl_unit *unit, acsl_handle type)
{
  return unit->scope.pointer_to (unit->scope.data, type);
}

static inline acsl_handle
acsl_basic_type (struct acsl_unit *unit, enum acsl_c_kind kind, unsigned bits,
                 bool is_signed)
{
  return unit->scope.basic_type (unit->scope.data, kind, bits, is_signed);
}

#endif
