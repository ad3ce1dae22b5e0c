/* Tokens on their way to the preprocessor, and back.  */

#include "lexer.h"

#define WORD_PREFIX "__acsl_word_"
#define BUILTIN_PREFIX "__acsl_builtin_"
#define STRAY_PREFIX "__acsl_stray_"

/* This many equal tokens show where the expansion of a macro has ended.  */
#define CONVINCING_RUN 8

/* Comparisons to spend on one annotation.  Past them, places are vague.  */
#define MAX_STEPS 2000000

/* Whether TOKEN, of those from FIRST on, is a keyword where a clause may
   begin.  It must not be expanded: `assert' is also a macro.  */

static bool
is_clause_keyword (const struct acsl_token *first,
                   const struct acsl_token *token)
{
  return token->kind == ACSL_TOKEN_WORD && acsl_is_keyword (token->text)
         && (token == first || acsl_among (token[-1].text, "; : { } loop"));
}

/* For each of TOKENS, whether it is a parenthesis that has no partner in its
   clause, and so would upset the macro's argument.  */

static bool *
find_unmatched (struct acsl_arena *arena, const struct acsl_token *tokens)
{
  size_t count = 0, depth = 0;
  while (tokens[count].kind != ACSL_TOKEN_END)
    count++;
  bool *unmatched = ACSL_NEW (arena, bool, count);
  size_t *open = ACSL_NEW (arena, size_t, count);
  for (size_t i = 0; i < count; i++)
    if (acsl_is (&tokens[i], "("))
      unmatched[open[depth++] = i] = true;
    else if (acsl_is (&tokens[i], ")"))
      {
        if (depth)
          unmatched[open[--depth]] = false;
        else
          unmatched[i] = true;
      }
    else if (i && acsl_is (&tokens[i - 1], ";")
             && is_clause_keyword (tokens, &tokens[i]))
      depth = 0;
  return unmatched;
}

void
acsl_disguise (struct acsl_arena *arena, const struct acsl_token *tokens,
               FILE *stream)
{
  const bool *unmatched = find_unmatched (arena, tokens);
  fputc ('(', stream);
  for (const struct acsl_token *t = tokens; t->kind != ACSL_TOKEN_END; t++)
    if (t->kind == ACSL_TOKEN_STRAY || unmatched[t - tokens])
      fprintf (stream, STRAY_PREFIX "%d ", (unsigned char)*t->text);
    else if (t->kind == ACSL_TOKEN_BUILTIN)
      fprintf (stream, BUILTIN_PREFIX "%s ", t->text + 1);
    else if (is_clause_keyword (tokens, t))
      fprintf (stream, WORD_PREFIX "%s ", t->text);
    else
      fprintf (stream, "%s ", t->text);
  fputc (')', stream);
}

/* What follows PREFIX in TOKEN, or null if it does not begin so.  */

static const char *
after_prefix (const struct acsl_token *token, const char *prefix)
{
  size_t length = strlen (prefix);
  return strncmp (token->text, prefix, length) == 0 && token->text[length]
             ? token->text + length
             : NULL;
}

static void
unmask (struct acsl_arena *arena, struct acsl_token *token)
{
  const char *rest;
  if ((rest = after_prefix (token, WORD_PREFIX)))
    token->text = rest;
  else if ((rest = after_prefix (token, BUILTIN_PREFIX)))
    {
      char *text = acsl_copy_text (arena, rest - 1, strlen (rest) + 1);
      *text = '\\';
      token->text = text;
      token->kind = ACSL_TOKEN_BUILTIN;
    }
  else if ((rest = after_prefix (token, STRAY_PREFIX)))
    {
      unsigned char byte = 0;
      for (; *rest; rest++)
        byte = byte * 10 + (*rest - '0');
      token->text = acsl_copy_text (arena, (char *)&byte, 1);
      token->kind = byte == '(' || byte == ')' ? ACSL_TOKEN_PUNCTUATOR
                                               : ACSL_TOKEN_STRAY;
    }
}

/* The text that was made into the literal SPELLING, without the parentheses
   around it.  The preprocessor adds backslashes only within literals, so a
   macro's `\valid' arrives as it is.  */

static struct acsl_span
unquote (struct acsl_arena *arena, const char *spelling)
{
  const char *p = strchr (spelling, '('), *end = strrchr (spelling, ')');
  char *text = ACSL_NEW (arena, char, strlen (spelling) + 1);
  unsigned length = 0;
  if (p && end)
    for (p++; p < end; p++)
      {
        if (*p == '\\' && (p[1] == '\\' || p[1] == '"'))
          p++;
        text[length++] = *p;
      }
  return (struct acsl_span){ text, length, 1, 1 };
}

static int
nesting_change (const struct acsl_token *token)
{
  return acsl_is (token, "(") - acsl_is (token, ")");
}

/* The token after the name at RAW and its arguments, if it has any.  */

static const struct acsl_token *
skip_use (const struct acsl_token *raw)
{
  if (!acsl_is (++raw, "("))
    return raw;
  for (int depth = 0; raw->kind != ACSL_TOKEN_END;)
    if ((depth += nesting_change (raw++)) == 0)
      break;
  return raw;
}

/* The token from EXPANDED on where most of those from RAW on are found
   again, or null.  At the right one, they agree up to the next macro.  */

static struct acsl_token *
find_sequel (const struct acsl_token *raw, struct acsl_token *expanded,
             long *steps)
{
  struct acsl_token *best = NULL;
  int longest = 0, depth = 0;
  for (struct acsl_token *t = expanded; depth >= 0 && --*steps > 0; t++)
    {
      for (int run = 0; depth == 0 && acsl_is (&t[run], raw[run].text); run++)
        if (run == CONVINCING_RUN || t[run].kind == ACSL_TOKEN_END)
          return t;
        else if (run >= longest)
          best = t, longest = run + 1;
      if (t->kind == ACSL_TOKEN_END)
        break;
      depth += nesting_change (t);
    }
  return best;
}

struct acsl_token *
acsl_align (struct acsl_arena *arena, const struct acsl_token *raw,
            const char *expanded)
{
  struct acsl_token *tokens = acsl_lex (arena, unquote (arena, expanded)), *t;
  for (t = tokens; t->kind != ACSL_TOKEN_END; t++)
    unmask (arena, t);
  struct acsl_token *end = t;

  long steps = MAX_STEPS;
  for (t = tokens; t < end;)
    {
      if (raw->kind != ACSL_TOKEN_END && acsl_is (t, raw->text))
        {
          t++->span = raw++->span;
          continue;
        }
      struct acsl_span use = raw->span;
      struct acsl_token *sequel = NULL;
      while (!sequel && raw->kind != ACSL_TOKEN_END)
        {
          raw = skip_use (raw);
          use.length = raw[-1].span.text + raw[-1].span.length - use.text;
          sequel = find_sequel (raw, t, &steps);
        }
      for (const struct acsl_token *first = t; t < (sequel ? sequel : end);
           t++)
        {
          t->span = use;
          t->continued = t != first;
        }
    }
  while (raw->kind != ACSL_TOKEN_END)
    raw++;
  end->span = raw->span;
  return tokens;
}
