/* Typing: from syntax to terms.

   A name of the logic stands for a term, so \let and the definitions that are
   not recursive are expanded as they are typed.  A label goes straight to the
   nodes that look at the state.  With `predicate zero{L} (int *p) = *p == 0',

       zero{Pre} (a + 1)   is   EQUAL (LOAD Pre (DISPLACE (a, 4)), 0)

   An lvalue is a VARIABLE or a LOAD, whose address can be had back.  A struct,
   a union or an array is always a LOAD, of sort ACSL_AGGREGATE.  */

#ifndef MEMCHECK_ACSL_TYPING_H
#define MEMCHECK_ACSL_TYPING_H

#include "build.h"
#include "syntax.h"

/* NAME stands for TERM, or for LABEL.  */
struct acsl_binding
{
  const char *name;
  struct acsl_term *term;
  const struct acsl_label *label;
  const struct acsl_binding *next;
};

/* A range within a set: the set has a member for each value of LOCAL.  */
struct acsl_sweep
{
  struct acsl_local *local;
  struct acsl_term *first, *last;
  struct acsl_sweep *outer;
};

/* What changes on the way down a term.  */
struct acsl_context
{
  const struct acsl_binding *terms, *labels;
  /* The state in which terms are evaluated.  */
  const struct acsl_label *label;
  /* The definition whose body this is, and the context of its use.  */
  struct acsl_definition *definition;
  const struct acsl_context *caller;
  /* Reports are not to show these terms.  */
  bool quiet;
  /* Where ranges are gathered, innermost first; null if none may occur.  */
  struct acsl_sweep **sweeps;
};

/* A recursive definition, with a state for each of its labels, or for the one
   that it has implicitly.  */
struct acsl_instance
{
  struct acsl_function function;
  struct acsl_definition *definition;
  unsigned label_count;
  const struct acsl_label **labels;
  struct acsl_instance *next;
};

/* The typing of one clause or one definition.  */
struct acsl_typer
{
  struct acsl_builder b;
  struct acsl_context context;
  /* Null for a definition.  */
  const struct acsl_site *site;
  enum acsl_clause_kind kind;
  unsigned depth;
  struct acsl_instance *instances;
};

/* type-term.c */

/* SYNTAX as it is; with an array as a pointer, and no other aggregate; and
   converted to SORT.  */
struct acsl_term *acsl_type_term (struct acsl_typer *t,
                                  const struct acsl_syntax *syntax);
struct acsl_term *acsl_type_value (struct acsl_typer *t,
                                   const struct acsl_syntax *syntax);
struct acsl_term *acsl_type_as (struct acsl_typer *t,
                                const struct acsl_syntax *syntax,
                                enum acsl_sort sort);
/* LEFT and RIGHT, compared by the operator RELATION.  */
struct acsl_term *acsl_compare (struct acsl_typer *t, const char *relation,
                                struct acsl_term *left,
                                struct acsl_term *right);

/* convert.c */

struct acsl_term *acsl_type_literal (struct acsl_typer *t,
                                     const struct acsl_token *token);
struct acsl_term *acsl_null (struct acsl_typer *t);
struct acsl_term *acsl_decay (struct acsl_typer *t, struct acsl_term *term);
/* The implicit conversions.  The second brings two values to one sort.  */
struct acsl_term *acsl_convert (struct acsl_typer *t, struct acsl_term *term,
                                enum acsl_sort sort);
void acsl_balance (struct acsl_typer *t, struct acsl_term **left,
                   struct acsl_term **right);
/* Likewise, to a sort of number.  */
void acsl_balance_numbers (struct acsl_typer *t, struct acsl_term **left,
                           struct acsl_term **right);
struct acsl_term *acsl_cast (struct acsl_typer *t, struct acsl_term *term,
                             struct acsl_type type);
/* Reject TERM, where WANTED was expected, as in "an integer".  */
_Noreturn void acsl_mismatch (struct acsl_typer *t,
                              const struct acsl_term *term,
                              const char *wanted);

/* lvalues.c */

struct acsl_term *acsl_variable (struct acsl_typer *t, acsl_handle variable,
                                 acsl_handle type,
                                 const struct acsl_label *label);
struct acsl_term *acsl_load (struct acsl_typer *t, struct acsl_term *pointer,
                             const struct acsl_label *label);
struct acsl_term *acsl_address (struct acsl_typer *t,
                                struct acsl_term *lvalue);
struct acsl_term *acsl_member (struct acsl_typer *t, struct acsl_term *record,
                               const struct acsl_token *name);
bool acsl_is_array (struct acsl_typer *t, const struct acsl_term *term);
/* The size of TYPE, which must have one.  */
long acsl_size_of (struct acsl_typer *t, acsl_handle type);
/* The size of what POINTER points to; 1 for void.  */
long acsl_stride (struct acsl_typer *t, const struct acsl_term *pointer);
/* POINTER + INDEX.  */
struct acsl_term *acsl_advance (struct acsl_typer *t,
                                struct acsl_term *pointer,
                                struct acsl_term *index);
struct acsl_term *acsl_equal_aggregates (struct acsl_typer *t,
                                         struct acsl_term *left,
                                         struct acsl_term *right);

/* The bytes that LVALUE has a part in.  */
long acsl_bytes_of (struct acsl_typer *t, const struct acsl_term *lvalue);
/* How many bytes of padding follow the member NAME of RECORD.  If any do,
   store their address in *START.  */
long acsl_padding_after (struct acsl_typer *t, struct acsl_term *record,
                         const char *name, struct acsl_term **start);
/* Whether an object of TYPE may be initialized without all its bytes.  */
bool acsl_has_padding (struct acsl_typer *t, acsl_handle type);
/* Whether LVALUE, a LOAD, is initialized: each member of a struct, and some
   member of a union.  */
struct acsl_term *acsl_initialized (struct acsl_typer *t,
                                    struct acsl_term *lvalue);

/* sets.c */

/* SYNTAX, which is added to the pointer or array BASE.  That gives a range
   the bounds that it leaves out.  */
struct acsl_term *acsl_type_index (struct acsl_typer *t,
                                   const struct acsl_syntax *syntax,
                                   struct acsl_term *base);
struct acsl_term *acsl_type_range_member (struct acsl_typer *t,
                                          const struct acsl_syntax *range,
                                          struct acsl_term *base);
struct acsl_term *acsl_type_membership (struct acsl_typer *t,
                                        struct acsl_term *value,
                                        const struct acsl_syntax *set);
/* The query OP, which takes a pointer and a size, of all of SET in the state
   LABEL.  SET holds lvalues for ACSL_ASSIGNABLE, and otherwise pointers.  */
struct acsl_term *acsl_type_query (struct acsl_typer *t, enum acsl_op op,
                                   const struct acsl_label *label,
                                   const struct acsl_syntax *set);
struct acsl_term *acsl_type_separated (struct acsl_typer *t,
                                       const struct acsl_syntax *call);

/* builtins.c */

struct acsl_term *acsl_type_builtin (struct acsl_typer *t,
                                     const struct acsl_syntax *syntax);
struct acsl_term *acsl_type_quantifier (struct acsl_typer *t,
                                        const struct acsl_syntax *syntax);

/* names.c */

extern const struct acsl_label acsl_pre, acsl_loop_current;

void acsl_bind_name (struct acsl_typer *t, const char *name,
                     struct acsl_term *term);
const struct acsl_label *acsl_find_label (struct acsl_typer *t,
                                          const struct acsl_token *name);
struct acsl_term *acsl_type_name (struct acsl_typer *t,
                                  const struct acsl_syntax *syntax);

/* definitions.c */

/* SYNTAX as a use of a definition, or null if none has its name.  */
struct acsl_term *acsl_type_use (struct acsl_typer *t,
                                 const struct acsl_syntax *syntax);
/* The instance of DEFINITION for LABELS; if those are null, for the present.
   Its body is null until it has been typed.  */
struct acsl_instance *acsl_instance (struct acsl_typer *t,
                                     struct acsl_definition *definition,
                                     const struct acsl_label **labels);
struct acsl_term *acsl_type_instance (struct acsl_typer *t,
                                      struct acsl_instance *instance);

/* states.c */

/* Make TERM what term.h describes, and add to *SNAPSHOTS what it needs.  */
struct acsl_term *acsl_finish (struct acsl_typer *t,
                               const struct acsl_term *term,
                               struct acsl_snapshot **snapshots);

#endif
