/* Annotations as they were parsed, before typing.

   C names and types are looked up while parsing, in the scope of the comment.
   Parameters and the variables of the logic hide them later.  A tree can be
   typed many times, as a definition's body is for each use.

       0 <= i < n    is    CHAIN "<" (BINARY "<=" (0, i), n)  */

#ifndef MEMCHECK_ACSL_SYNTAX_H
#define MEMCHECK_ACSL_SYNTAX_H

#include "lexer.h"
#include "unit.h"

enum acsl_syntax_kind
{
  /* TOKEN is a literal.  */
  ACSL_SYNTAX_LITERAL,
  /* TOKEN, which is a word or a builtin, with any LABELS and arguments.  */
  ACSL_SYNTAX_NAME,
  ACSL_SYNTAX_BUILTIN,
  /* TOKEN is the operator; `[' for an index.  */
  ACSL_SYNTAX_UNARY,
  ACSL_SYNTAX_BINARY,
  /* A comparison with the right side of the comparison on its left.  */
  ACSL_SYNTAX_CHAIN,
  ACSL_SYNTAX_CONDITIONAL,
  /* TOKEN names the member.  `p->m' is `(*p).m'.  */
  ACSL_SYNTAX_MEMBER,
  /* Either bound may be null.  */
  ACSL_SYNTAX_RANGE,
  ACSL_SYNTAX_SET,
  /* To TYPE; of TYPE, unless it has an operand.  */
  ACSL_SYNTAX_CAST,
  ACSL_SYNTAX_SIZEOF,
  /* TOKEN is \forall, \exists or \lambda, which binds VARIABLES.  */
  ACSL_SYNTAX_BINDER,
  /* (value, body).  TOKEN is the variable.  */
  ACSL_SYNTAX_LET
};

/* A label, a behavior's name, or a variable with its TYPE.  */
struct acsl_name
{
  const struct acsl_token *token;
  struct acsl_type type;
  struct acsl_name *next;
};

struct acsl_syntax
{
  enum acsl_syntax_kind kind;
  const struct acsl_token *token;
  struct acsl_span span;
  /* SPAN spells this term, and not a macro that gave more.  */
  bool spelled;
  /* Parentheses are around it; they follow its name.  */
  bool parenthesized, called;
  unsigned height;
  struct acsl_c_name c_name;
  struct acsl_type type;
  struct acsl_name *labels, *variables;
  unsigned operand_count;
  struct acsl_syntax **operands;
};

struct acsl_definition
{
  const struct acsl_token *name;
  struct acsl_name *labels, *parameters;
  struct acsl_type result;
  /* Null if the definition cannot be used.  */
  struct acsl_syntax *body;
  bool recursive;
  struct acsl_definition *next;
};

struct acsl_clause_syntax
{
  /* An ACSL_ASSUMES without a KEYWORD stands for `behavior NAME:'.  */
  enum acsl_clause_kind kind;
  const struct acsl_token *keyword, *name;
  struct acsl_span span, body;
  /* The `behavior NAME:' that it is under.  */
  struct acsl_clause_syntax *behavior;
  /* For `behavior NAME:' itself: what the present check has made of it.  */
  struct acsl_behavior *checked;
  /* After `for', `complete behaviors' or `disjoint behaviors'.  */
  struct acsl_name *behaviors;
  /* For `assigns', a SET.  */
  struct acsl_syntax *term;
  /* It has had its diagnostic; if LOST, from the parser.  */
  bool diagnosed, lost;
  struct acsl_clause_syntax *next;
};

/* Type DEFINITION on its own, and drop its body if that fails.  */
void acsl_check_definition (struct acsl_unit *unit,
                            struct acsl_definition *definition);

#endif
