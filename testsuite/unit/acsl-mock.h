/* A compiler for the ACSL front end to talk to.  It has these declarations:

       struct node { int key; struct node *next; unsigned : 2, flag : 3;
                     union { short tag; }; } s, *p;
       typedef struct node node;   enum { RED = 7 };   int f (void);
       int x, y, n, *a, **m, table[8];   unsigned long u;   double d;
       #define N (4 + 5)
       #define NONE

   In a contract, n and a are parameters, and the result is an int.  */

#ifndef MEMCHECK_TEST_ACSL_MOCK_H
#define MEMCHECK_TEST_ACSL_MOCK_H

#include <assert.h>
#include <stdlib.h>

#include "../../plugin/contracts/acsl/lexer.h"
#include "../../plugin/contracts/acsl/ranges.h"

struct mock_type
{
  struct acsl_c_type is;
  struct mock_type *pointer;
};

static struct acsl_arena mock_arena;
static struct mock_type node_type = { .is = { ACSL_C_STRUCT, 24 } };
static struct mock_type union_type = { .is = { ACSL_C_UNION, 2 } };
static struct mock_type table_type = { .is = { ACSL_C_ARRAY, 32 } };
static struct mock_type function_type = { .is = { ACSL_C_FUNCTION, 1 } };

/* One line for each diagnostic since the last annotation began.  */
static char diagnostics[4096];
static unsigned diagnostic_count;

static acsl_handle
basic_type (void *data, enum acsl_c_kind kind, unsigned bits, bool is_signed)
{
  static struct mock_type types[ACSL_C_FLOAT + 1][129][2];
  (void)data;
  struct mock_type *type = &types[kind][bits][is_signed];
  type->is = (struct acsl_c_type){ .kind = kind,
                                   .size = bits ? (long)(bits + 7) / 8 : -1,
                                   .bits = bits,
                                   .is_signed = is_signed };
  return type;
}

static acsl_handle
pointer_to (void *data, acsl_handle target)
{
  struct mock_type *type = target;
  (void)data;
  if (!type->pointer)
    {
      type->pointer = ACSL_NEW (&mock_arena, struct mock_type, 1);
      type->pointer->is = (struct acsl_c_type){ .kind = ACSL_C_POINTER,
                                                .size = 8,
                                                .target = type };
    }
  return type->pointer;
}

#define INTEGER(bits, is_signed) \
  basic_type (NULL, ACSL_C_INTEGER, bits, is_signed)
#define INT INTEGER (32, true)

static struct acsl_c_type
describe (void *data, acsl_handle type)
{
  (void)data;
  struct acsl_c_type result = ((struct mock_type *)type)->is;
  result.main_variant = type;
  if (type == &table_type)
    result.target = INT;
  return result;
}

static bool
member (void *data, acsl_handle record, unsigned index,
        struct acsl_c_member *result)
{
  const struct acsl_c_member members[]
      = { { "key", INT, 0, 0 },
          { "next", pointer_to (data, &node_type), 64, 0 },
          { NULL, INTEGER (32, false), 128, 2 },
          { "flag", INTEGER (32, false), 130, 3 },
          { NULL, &union_type, 144, 0 } };
  if (index >= (record == &node_type ? ACSL_COUNT (members) : 1))
    return false;
  *result = record == &node_type
                ? members[index]
                : (struct acsl_c_member){ "tag", INTEGER (16, true), 0, 0 };
  return true;
}

/* A variable's handle is its name.  */
static struct acsl_c_name
lookup (void *data, const char *name)
{
  const struct acsl_c_name variables[] = {
    { .variable = "x", .type = INT },
    { .variable = "y", .type = INT },
    { .variable = "n", .type = INT },
    { .variable = "u", .type = INTEGER (64, false) },
    { .variable = "d", .type = basic_type (data, ACSL_C_FLOAT, 64, true) },
    { .variable = "a", .type = pointer_to (data, INT) },
    { .variable = "m", .type = pointer_to (data, pointer_to (data, INT)) },
    { .variable = "s", .type = &node_type },
    { .variable = "p", .type = pointer_to (data, &node_type) },
    { .variable = "f", .type = &function_type },
    { .variable = "table", .type = &table_type },
  };
  for (size_t i = 0; i < ACSL_COUNT (variables); i++)
    if (strcmp (name, variables[i].variable) == 0)
      return (struct acsl_c_name){ ACSL_NAME_VARIABLE, variables[i].type,
                                   variables[i].variable, 0 };
  if (strcmp (name, "node") == 0)
    return (struct acsl_c_name){ ACSL_NAME_TYPEDEF, &node_type, NULL, 0 };
  if (strcmp (name, "RED") == 0)
    return (struct acsl_c_name){ ACSL_NAME_ENUMERATOR, INT, NULL, 7 };
  return (struct acsl_c_name){ 0 };
}

static struct acsl_c_name
lookup_parameter (void *data, const char *name)
{
  struct acsl_c_name result = lookup (data, name);
  result.kind
      = acsl_among (name, "n a") ? ACSL_NAME_PARAMETER : ACSL_NAME_UNKNOWN;
  return result;
}

static acsl_handle
lookup_tag (void *data, const char *keyword, const char *name)
{
  (void)data;
  return strcmp (keyword, "struct") == 0 && strcmp (name, "node") == 0
             ? &node_type
             : NULL;
}

static void
warn (void *data, unsigned line, unsigned column, const char *message)
{
  (void)data;
  size_t used = strlen (diagnostics);
  snprintf (diagnostics + used, sizeof diagnostics - used, "%u:%u: %s\n", line,
            column, message);
  diagnostic_count++;
}

static void
diagnose (void *data, enum acsl_severity severity, unsigned line,
          unsigned column, const char *message)
{
  assert ((severity == ACSL_NOT_CHECKED)
          == (strstr (message, "not checked") == message));
  assert (line && column);
  warn (data, line, column, message);
}

static struct acsl_unit *
new_unit (void)
{
  return acsl_unit_new (&(struct acsl_scope){ NULL, lookup, lookup_tag,
                                              basic_type, pointer_to, describe,
                                              member, diagnose, false });
}

/* What the preprocessor makes of the tokens of TEXT.  It is from malloc.  */
static char *
preprocess (const char *text)
{
  struct acsl_arena arena = { 0 };
  char *disguised, *result;
  size_t size;
  FILE *stream = open_memstream (&disguised, &size);
  acsl_disguise (
      &arena,
      acsl_lex (&arena, (struct acsl_span){ text, strlen (text), 1, 1 }),
      stream);
  fclose (stream);
  acsl_release (&arena, (struct acsl_arena){ 0 });

  stream = open_memstream (&result, &size);
  for (const char *p = disguised; *p; p++)
    if (strncmp (p, " N ", 3) == 0)
      fputs (" (4 + 5)", stream), p++;
    else if (strncmp (p, " NONE ", 6) == 0)
      p += 4;
    else
      fprintf (stream, *p == '"' || *p == '\\' ? "\\%c" : "%c", *p);
  fclose (stream);
  free (disguised);
  return result;
}

static bool
fits (struct acsl_range range, enum acsl_width width)
{
  struct acsl_range limits = acsl_type_range (64, true);
  if (width == ACSL_INT128)
    limits = (struct acsl_range){ -ACSL_INFINITY, ACSL_INFINITY - 1 };
  return width == ACSL_BIG
         || (limits.low <= range.low && range.high <= limits.high);
}

#define ALIKE(left, right) \
  ((left)->sort == (right)->sort && (left)->width == (right)->width)

/* Check what term.h promises of TERM, which may have labels if LABELED.  The
   data of a local says that it is in scope, and that of a function that it
   has been seen.  */
static void
verify (struct acsl_term *term, bool labeled)
{
  struct acsl_term **operands = term->operands;
  unsigned count = term->operand_count;
  assert (term->sort != ACSL_AGGREGATE && term->span.text);
  assert (term->sort != ACSL_POINTER
          || describe (NULL, term->c_type).kind == ACSL_C_POINTER);
  assert (term->sort != ACSL_INTEGER || fits (term->range, term->width));
  assert (!term->label
          || (labeled && (term->op == ACSL_LOAD || term->op == ACSL_SAVED)));
  if (term->op >= ACSL_ADD && term->op <= ACSL_BIT_XOR)
    assert (ALIKE (term, operands[0]) && ALIKE (term, operands[1]));
  if (term->op >= ACSL_EQUAL && term->op <= ACSL_LESS_EQUAL)
    assert (ALIKE (operands[0], operands[1]));
  if (term->op >= ACSL_NOT && term->op <= ACSL_CONDITIONAL)
    assert (operands[0]->sort == ACSL_BOOLEAN);
  if ((term->op >= ACSL_NOT && term->op <= ACSL_PRODUCT)
      || term->op == ACSL_SAVED)
    assert (ALIKE (term, operands[count - 1]));
  if (term->op == ACSL_LOAD || term->op == ACSL_DISPLACE
      || term->op >= ACSL_VALID)
    assert (operands[0]->sort == ACSL_POINTER);
  if (term->op == ACSL_DISPLACE)
    assert (operands[0]->op != ACSL_DISPLACE);
  if (term->op == ACSL_LOCAL)
    assert (term->local->data && ALIKE (term, term->local));

  for (unsigned i = 0; i < count; i++)
    {
      if (term->local && i + 1 < count)
        assert (ALIKE (operands[i], term->local));
      else if (term->local)
        term->local->data = term;
      verify (operands[i], labeled && term->op != ACSL_SAVED);
    }
  if (term->local && count)
    term->local->data = NULL;

  struct acsl_function *function = term->function;
  if (function)
    {
      assert (ALIKE (term, function->body));
      for (unsigned i = 0; i < count; i++)
        {
          assert (ALIKE (operands[i], function->parameters[i]));
          function->parameters[i]->data = term;
        }
      if (!function->data)
        function->data = term, verify (function->body, true);
    }
}

/* The clauses of the annotation TEXT, which begins at line 1, column 1.  */
static struct acsl_clause *
annotate (struct acsl_unit *unit, const char *text, bool in_function)
{
  *diagnostics = diagnostic_count = 0;
  char *expanded = preprocess (text);
  struct acsl_part *part = acsl_parse (
      unit, &(struct acsl_pragma){ 1, 1, text, expanded, in_function });
  free (expanded);

  struct acsl_site site = { .result = "result", .result_type = INT };
  site.lookup = in_function ? NULL : lookup_parameter;
  struct acsl_clause *clauses = NULL, **tail = &clauses;
  for (; part; part = part->next)
    for (*tail = acsl_check (unit, part, &site); *tail; tail = &(*tail)->next)
      {
        assert ((*tail)->term->sort == ACSL_BOOLEAN);
        verify ((*tail)->term, true);
        for (struct acsl_snapshot *s = (*tail)->snapshots; s; s = s->next)
          verify (s->root, false);
      }
  return clauses;
}

#endif
