/* Tokens, and their way through the preprocessor.

   An annotation is lexed twice: as it was written, which gives places, and
   after macro expansion, which gives meaning.  In between, what the
   preprocessor would spoil is disguised as identifiers:

       written     assert \valid (a + (0..N));
       disguised   __acsl_word_assert __acsl_builtin_valid ( a + ( 0 .. N ) ) ;
       aligned     assert \valid ( a + ( 0 .. 9 ) ) ;    with 9 at N's place */

#ifndef MEMCHECK_ACSL_LEXER_H
#define MEMCHECK_ACSL_LEXER_H

#include <stdio.h>
#include <string.h>

#include "arena.h"
#include "term.h"

enum acsl_token_kind
{
  ACSL_TOKEN_END,
  ACSL_TOKEN_WORD,
  /* A backslash and a word.  */
  ACSL_TOKEN_BUILTIN,
  ACSL_TOKEN_NUMBER,
  ACSL_TOKEN_CHARACTER,
  ACSL_TOKEN_STRING,
  ACSL_TOKEN_PUNCTUATOR,
  /* A stray byte, or a literal that does not end.  */
  ACSL_TOKEN_STRAY
};

struct acsl_token
{
  enum acsl_token_kind kind;
  /* With a Unicode operator spelled in ASCII.  */
  const char *text;
  /* All tokens from one use of a macro have the span of that use.  All but
     the first are then CONTINUED.  */
  struct acsl_span span;
  bool continued;
};

/* The tokens of TEXT, up to one of kind END.  */
struct acsl_token *acsl_lex (struct acsl_arena *arena, struct acsl_span text);

/* Write TOKENS to STREAM as one macro argument, on one line.  */
void acsl_disguise (struct acsl_arena *arena, const struct acsl_token *tokens,
                    FILE *stream);

/* The tokens of EXPANDED, which is the spelling of a string literal that the
   preprocessor made of such an argument.  They have the places of RAW.  */
struct acsl_token *acsl_align (struct acsl_arena *arena,
                               const struct acsl_token *raw,
                               const char *expanded);

static inline bool
acsl_is (const struct acsl_token *token, const char *text)
{
  return strcmp (token->text, text) == 0;
}

/* Whether WORD is among WORDS, which single spaces separate.  */
bool acsl_among (const char *word, const char *words);

/* The length of the line end, or of the line splice, at TEXT; or 0.  */
size_t acsl_newline_length (const char *text, const char *end);
size_t acsl_splice_length (const char *text, const char *end);

bool acsl_is_word_byte (char byte);

/* Whether a clause can begin with WORD.  */
bool acsl_is_keyword (const char *word);
/* The common keyword that WORD may be a misspelling of, or null.  */
const char *acsl_nearest_keyword (const char *word);

#endif
