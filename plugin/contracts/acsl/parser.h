/* The parser, by recursive descent.  Its functions consume what they are
   named after, or end the attempt:

       acsl_expect (parser, "(");
       struct acsl_syntax *term = acsl_parse_term (parser);  */

#ifndef MEMCHECK_ACSL_PARSER_H
#define MEMCHECK_ACSL_PARSER_H

#include "syntax.h"

struct acsl_parser
{
  struct acsl_unit *unit;
  const struct acsl_token *token;
  unsigned nesting;
  /* A colon would end the first arm of a conditional, and not a name.  */
  bool in_arm;
};

/* Consume the next token if it is TEXT.  */
bool acsl_accept (struct acsl_parser *parser, const char *text);
void acsl_expect (struct acsl_parser *parser, const char *text);
/* WHAT says what the word is for, as in "a label".  */
const struct acsl_token *acsl_expect_word (struct acsl_parser *parser,
                                           const char *what);
_Noreturn void acsl_expected (struct acsl_parser *parser, const char *what);

/* From FIRST to the last token that was consumed.  */
struct acsl_span acsl_span_from (const struct acsl_parser *parser,
                                 const struct acsl_token *first);

/* Words with commas between them.  */
struct acsl_name *acsl_parse_names (struct acsl_parser *parser,
                                    const char *what);
/* Any such words in braces.  */
struct acsl_name *acsl_parse_labels (struct acsl_parser *parser);

/* Whether a type, and then a closing parenthesis, begin at TOKEN.  */
bool acsl_begins_type_name (struct acsl_parser *parser,
                            const struct acsl_token *token);
struct acsl_type acsl_parse_type (struct acsl_parser *parser);
/* As in `int *p, *q, integer n'.  */
struct acsl_name *acsl_parse_variables (struct acsl_parser *parser);

struct acsl_syntax *acsl_parse_term (struct acsl_parser *parser);
/* Terms with commas between them, as a SET.  */
struct acsl_syntax *acsl_parse_terms (struct acsl_parser *parser);

#endif
