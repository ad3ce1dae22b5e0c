/* Turning the comments that are annotations into uses of a macro.  */

#include <stdlib.h>

#include "acsl.h"
#include "comments.h"
#include "lexer.h"

#define STRING(text) #text
#define NUMBER(macro) STRING (macro)

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* The tokens are quoted twice, since once does not protect a backslash that
   comes from a macro's body.  */
const char *const acsl_macros[]
    = { ("__memcheck_acsl(column,raw,tokens)=__memcheck_acsl_at"
         "(__LINE__,column,raw,__memcheck_acsl_quote(tokens))"),
        ("__memcheck_acsl_at(line,column,raw,text)=__memcheck_acsl_expand"
         "(memcheck acsl line column raw __memcheck_acsl_quote(text))"),
        "__memcheck_acsl_expand(words)=__memcheck_acsl_pragma(words)",
        "__memcheck_acsl_pragma(words)=_Pragma(#words)",
        "__memcheck_acsl_quote(words)=#words",
        NULL };

struct rewriter
{
  /* The text before COPIED is in OUTPUT, which is opened on first need.  */
  const char *copied, *end;
  FILE *output;
  char *result;
  size_t result_length;
  /* COUNTED is on line LINE, which begins at LINE_START.  */
  const char *counted, *line_start;
  unsigned line;
  void (*warn) (void *, unsigned, unsigned, const char *);
  void *data;
  struct acsl_arena arena;
};

/* Count lines up to PLACE, and return its column.  */

static unsigned
move_to (struct rewriter *r, const char *place)
{
  while (r->counted < place)
    {
      size_t newline = acsl_newline_length (r->counted, r->end);
      r->counted += newline ? newline : 1;
      if (newline)
        r->line++, r->line_start = r->counted;
    }
  return place - r->line_start + 1;
}

/* The tokens of COMMENT, or of as much of it as an annotation may have.  */

static const struct acsl_token *
lex_comment (struct rewriter *r, struct acsl_comment comment)
{
  size_t length = comment.body_end - comment.body;
  if (length > ACSL_MAX_BYTES)
    length = ACSL_MAX_BYTES;
  return acsl_lex (&r->arena,
                   (struct acsl_span){ comment.body, length, 1, 1 });
}

static bool
has_any (const struct acsl_token *token, const char *texts)
{
  for (; token->kind != ACSL_TOKEN_END; token++)
    if (acsl_among (token->text, texts))
      return true;
  return false;
}

/* Whether COMMENT, with TOKENS, is ACSL, and neither prose nor meant for
   Doxygen or Splint.  */

static bool
is_annotation (struct acsl_comment comment, const struct acsl_token *tokens)
{
  if (tokens->kind != ACSL_TOKEN_WORD || comment.body[1] == '@')
    return false;
  bool spaced = tokens->span.text > comment.body + 1;
  bool has_clause = has_any (tokens, ";");

  /* Splint writes @word ...@, and shares some words with ACSL.  */
  if (!spaced && !comment.is_line && comment.body_end[-1] == '@'
      && (!has_clause || has_any (tokens, "maxSet maxRead")))
    return false;
  if (!acsl_is_keyword (tokens->text))
    return spaced && has_clause && acsl_nearest_keyword (tokens->text);
  /* Doxygen has @returns and @invariant, and prose may begin with others.  */
  if (!spaced && acsl_among (tokens->text, "returns invariant"))
    return has_clause && acsl_is (tokens, "invariant");
  if (acsl_among (tokens->text, "for global import loop model module returns "
                                "strong type volatile weak"))
    return has_any (tokens, "; : {") || acsl_is_keyword (tokens[1].text);
  return true;
}

/* If only space and other line comments lie between AFTER and a `//@' that
   continues an annotation, store that one in *NEXT and return true.  */

static bool
find_continuation (struct rewriter *r, const char *after,
                   struct acsl_comment *next)
{
  for (;; after = next->end)
    {
      while (after < r->end && *after && strchr (" \t\r\n", *after))
        after++;
      if (!acsl_read_comment (after, r->end, next) || !next->is_line)
        return false;
      if (next->body < next->body_end && *next->body == '@')
        break;
    }
  const struct acsl_token *tokens = lex_comment (r, *next);
  bool is_doxygen_group = tokens->span.text == next->body + 1
                          && acsl_among (tokens->text, "{ }");
  return !is_doxygen_group && !acsl_is (tokens, "ghost");
}

/* The text of the annotation that spans COMMENT, with spaces for the `//' of
   each further `//@'.  */

static struct acsl_span
raw_text (struct rewriter *r, struct acsl_comment comment)
{
  size_t length = comment.body_end - comment.body;
  char *text = acsl_copy_text (&r->arena, comment.body, length);
  struct acsl_comment line;
  if (comment.is_line)
    for (acsl_read_comment (comment.start, r->end, &line);
         line.end < comment.end && find_continuation (r, line.end, &line);)
      for (const char *p = line.start; p < line.body; p++)
        if (*p == '/')
          text[p - comment.body] = ' ';
  return (struct acsl_span){ text, length, 1, 1 };
}

/* Write TEXT as a literal that no character set and no trigraph changes.  */

static void
write_literal (FILE *output, struct acsl_span text)
{
  fputc ('"', output);
  for (unsigned i = 0; i < text.length; i++)
    {
      unsigned char byte = text.text[i] ? text.text[i] : ' ';
      if (byte < ' ' || byte > '~' || strchr ("\"\\?", byte))
        fprintf (output, "\\%03o", byte);
      else
        fputc (byte, output);
    }
  fputc ('"', output);
}

static void
replace (struct rewriter *r, struct acsl_comment comment)
{
  if (!r->output)
    r->output
        = acsl_allocated (open_memstream (&r->result, &r->result_length));
  fwrite (r->copied, 1, comment.start - r->copied, r->output);
  r->copied = comment.end;

  unsigned line = r->line;
  struct acsl_span raw = raw_text (r, comment);
  fprintf (r->output, " __memcheck_acsl(%u,", move_to (r, comment.body));
  write_literal (r->output, raw);
  fputc (',', r->output);
  acsl_disguise (&r->arena, acsl_lex (&r->arena, raw), r->output);
  fputc (')', r->output);

  /* What follows a comment of several lines keeps its column.  */
  unsigned column = move_to (r, comment.end);
  if (line < r->line)
    {
      for (; line < r->line; line++)
        fputc ('\n', r->output);
      fprintf (r->output, "%*s", column - 1, "");
    }
}

static const char *
visit_comment (void *data, struct acsl_comment comment, const char *obstacle)
{
  struct rewriter *r = data;
  const struct acsl_token *tokens = lex_comment (r, comment);
  if (is_annotation (comment, tokens))
    {
      struct acsl_comment next;
      /* Nothing but the end of its line shows where ghost code ends.  */
      if (comment.is_line && !acsl_is (tokens, "ghost"))
        while (find_continuation (r, comment.end, &next))
          comment.end = comment.body_end = next.end;

      unsigned column = move_to (r, comment.start);
      char message[128];
      if (obstacle)
        {
          snprintf (message, sizeof message,
                    "not checked: an annotation cannot stand %s", obstacle);
          r->warn (r->data, r->line, column, message);
        }
      else if (comment.body_end - comment.body > ACSL_MAX_BYTES)
        r->warn (r->data, r->line, column,
                 "not checked: the annotation is longer than " NUMBER (
                     ACSL_MAX_BYTES) " bytes");
      else
        replace (r, comment);
    }
  acsl_release (&r->arena, (struct acsl_arena){ 0 });
  return comment.end;
}

char *
acsl_rewrite (const char *text, size_t length, size_t *new_length,
              void (*warn) (void *, unsigned, unsigned, const char *),
              void *data)
{
  if (!memchr (text, '@', length))
    return NULL;
  struct rewriter r = {
    .copied = text, .end = text + length, .line = 1, .warn = warn, .data = data
  };
  size_t mark = strlen (BYTE_ORDER_MARK);
  if (length >= mark && memcmp (text, BYTE_ORDER_MARK, mark) == 0)
    text += mark;
  r.counted = r.line_start = text;
  acsl_visit_comments (text, r.end, visit_comment, &r);
  if (!r.output)
    return NULL;

  static const char padding[32] = "\n";
  fwrite (r.copied, 1, r.end - r.copied, r.output);
  fwrite (padding, 1, sizeof padding, r.output);
  bool failed = ferror (r.output) | fclose (r.output);
  *new_length = r.result_length - sizeof padding;
  return acsl_allocated (failed ? NULL : r.result);
}
