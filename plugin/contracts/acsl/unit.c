/* Translation units, attempts and diagnostics.  */

#include "unit.h"

#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct acsl_c_label
{
  struct acsl_label label;
  struct acsl_c_label *next;
};

struct acsl_unit *
acsl_unit_new (const struct acsl_scope *scope)
{
  struct acsl_unit *unit = acsl_allocated (calloc (1, sizeof *unit));
  unit->scope = *scope;
  return unit;
}

/* The arena owns the keys of the tree.  */

static void
keep_key (void *key)
{
  (void)key;
}

void
acsl_unit_free (struct acsl_unit *unit)
{
  tdestroy (unit->ghost_names, keep_key);
  acsl_release (&unit->arena, (struct acsl_arena){ 0 });
  acsl_release (&unit->lasting, (struct acsl_arena){ 0 });
  free (unit);
}

bool
acsl_attempt (struct acsl_unit *unit, void (*action) (void *), void *data)
{
  jmp_buf attempt;
  const struct acsl_arena mark = unit->arena;
  unit->attempt = &attempt;
  if (setjmp (attempt))
    {
      unit->attempt = NULL;
      unit->use = NULL;
      acsl_release (&unit->arena, mark);
      return false;
    }
  action (data);
  unit->attempt = NULL;
  return true;
}

static void __attribute__ ((format (printf, 4, 0)))
diagnose (struct acsl_unit *unit, enum acsl_severity severity,
          struct acsl_span span, const char *format, va_list arguments)
{
  if (unit->silent)
    return;
  if (unit->use)
    span = *unit->use, severity = ACSL_NOT_CHECKED;

  char message[512] = "";
  if (severity == ACSL_NOT_CHECKED)
    strcpy (message, "not checked: ");
  size_t used = strlen (message);
  vsnprintf (message + used, sizeof message - used, format, arguments);
  unit->scope.diagnose (unit->scope.data, severity, span.line, span.column,
                        message);
}

#define DIAGNOSE(severity) \
  do \
    { \
      va_list arguments; \
      va_start (arguments, format); \
      diagnose (unit, severity, span, format, arguments); \
      va_end (arguments); \
    } \
  while (0)

void
acsl_error (struct acsl_unit *unit, struct acsl_span span, const char *format,
            ...)
{
  DIAGNOSE (ACSL_ERROR);
  longjmp (*unit->attempt, 1);
}

void
acsl_refuse (struct acsl_unit *unit, struct acsl_span span, const char *format,
             ...)
{
  DIAGNOSE (ACSL_NOT_CHECKED);
  longjmp (*unit->attempt, 1);
}

void
acsl_not_checked (struct acsl_unit *unit, struct acsl_span span,
                  const char *format, ...)
{
  DIAGNOSE (ACSL_NOT_CHECKED);
}

static int
compare_names (const void *left, const void *right)
{
  return strcmp (left, right);
}

bool
acsl_is_ghost_name (struct acsl_unit *unit, const char *name)
{
  return tfind (name, &unit->ghost_names, compare_names);
}

void
acsl_add_ghost_name (struct acsl_unit *unit, const char *name)
{
  if (!acsl_is_ghost_name (unit, name))
    acsl_allocated (
        tsearch (acsl_copy_text (&unit->lasting, name, strlen (name)),
                 &unit->ghost_names, compare_names));
}

const struct acsl_label *
acsl_c_label (struct acsl_unit *unit, const char *name)
{
  struct acsl_c_label *entry;
  for (entry = unit->labels; entry; entry = entry->next)
    if (strcmp (entry->label.name, name) == 0)
      return &entry->label;

  entry = ACSL_NEW (&unit->lasting, struct acsl_c_label, 1);
  entry->label.kind = ACSL_LABEL_C;
  entry->label.name = acsl_copy_text (&unit->lasting, name, strlen (name));
  entry->next = unit->labels;
  unit->labels = entry;
  return &entry->label;
}

struct acsl_type
acsl_type_of (struct acsl_unit *unit, acsl_handle c_type)
{
  switch (acsl_describe (unit, c_type).kind)
    {
    case ACSL_C_INTEGER:
      return (struct acsl_type){ ACSL_INTEGER, c_type };
    case ACSL_C_FLOAT:
      return (struct acsl_type){ ACSL_REAL, c_type };
    case ACSL_C_POINTER:
      return (struct acsl_type){ ACSL_POINTER, c_type };
    default:
      return (struct acsl_type){ ACSL_AGGREGATE, c_type };
    }
}
