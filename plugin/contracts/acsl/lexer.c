/* The lexer, and ACSL's keywords.  */

#include "lexer.h"

#include "unit.h"

/* No operator comes after one that it begins with.  */
static const char *const operators[]
    = { "<==>", "<-->", "==>", "-->", "...", "..", "->", "<<",
        ">>",   "<=",   ">=",  "==",  "!=",  "&&", "||", "^^" };

static const struct
{
  const char *unicode, *ascii;
} symbols[] = {
  { "\u2261", "==" },          { "\u2262", "!=" },
  { "\u2260", "!=" },          { "\u2264", "<=" },
  { "\u2265", ">=" },          { "\u21d2", "==>" },
  { "\u27f9", "==>" },         { "\u21d4", "<==>" },
  { "\u27fa", "<==>" },        { "\u2227", "&&" },
  { "\u2228", "||" },          { "\u22bb", "^^" },
  { "\u00ac", "!" },           { "\u2212", "-" },
  { "\u2200", "\\forall" },    { "\u2208", "\\in" },
  { "\u2203", "\\exists" },    { "\u03c0", "\\pi" },
  { "\u2124", "integer" },     { "\u211d", "real" },
  { "\U0001d539", "boolean" },
};

static const char *const common_keywords[]
    = { "assert",   "requires", "ensures",  "assigns",   "assumes",
        "behavior", "complete", "disjoint", "predicate", "invariant",
        "check",    "logic",    "loop",     "variant" };

bool
acsl_among (const char *word, const char *words)
{
  size_t length = strlen (word);
  while (*words)
    {
      size_t found = strcspn (words, " ");
      if (found == length && memcmp (word, words, length) == 0)
        return true;
      words += found + (words[found] == ' ');
    }
  return false;
}

bool
acsl_is_keyword (const char *word)
{
  for (size_t i = 0; i < ACSL_COUNT (common_keywords); i++)
    if (strcmp (word, common_keywords[i]) == 0)
      return true;
  return acsl_among (word, "admit allocates axiom axiomatic breaks continues "
                           "decreases exits for frees ghost global import "
                           "inductive lemma model module returns strong "
                           "terminates type volatile weak");
}

/* Whether at most EDITS insertions, deletions, changes and swaps turn LEFT
   into RIGHT.  */

static bool
is_near (const char *left, const char *right, unsigned edits)
{
  while (*left && *left == *right)
    left++, right++;
  if (!*left || !*right)
    return strlen (left) + strlen (right) <= edits;
  if (edits-- == 0)
    return false;
  return is_near (left + 1, right, edits) || is_near (left, right + 1, edits)
         || is_near (left + 1, right + 1, edits)
         || (left[0] == right[1] && left[1] == right[0]
             && is_near (left + 2, right + 2, edits));
}

const char *
acsl_nearest_keyword (const char *word)
{
  for (unsigned edits = 1; edits <= 2; edits++)
    for (size_t i = 0; i < ACSL_COUNT (common_keywords); i++)
      if ((edits == 1 || strlen (common_keywords[i]) > 6)
          && is_near (word, common_keywords[i], edits))
        return common_keywords[i];
  return NULL;
}

size_t
acsl_newline_length (const char *text, const char *end)
{
  if (text == end || (*text != '\n' && *text != '\r'))
    return 0;
  return *text == '\r' && text + 1 < end && text[1] == '\n' ? 2 : 1;
}

size_t
acsl_splice_length (const char *text, const char *end)
{
  if (text == end || *text != '\\')
    return 0;
  const char *p = text + 1;
  while (p < end && (*p == ' ' || *p == '\t'))
    p++;
  size_t newline = acsl_newline_length (p, end);
  return newline ? p + newline - text : 0;
}

static bool
is_digit (char byte)
{
  return byte >= '0' && byte <= '9';
}

bool
acsl_is_word_byte (char byte)
{
  return is_digit (byte) || byte == '_' || byte == '$'
         || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
}

static bool
begins_with (const char *text, const char *prefix)
{
  return strncmp (text, prefix, strlen (prefix)) == 0;
}

/* The index in SYMBOLS of the one at TEXT, or -1.  */

static int
find_symbol (const char *text)
{
  if (*text & 0x80)
    for (size_t i = 0; i < ACSL_COUNT (symbols); i++)
      if (begins_with (text, symbols[i].unicode))
        return i;
  return -1;
}

#define NO_BREAK_SPACE "\u00a0"

/* The length of the character at TEXT, if a word can hold it; or 0.  */

static size_t
letter_length (const char *text)
{
  unsigned char first = *text;
  if (first < 0xc2 || first > 0xf4)
    return acsl_is_word_byte (*text);
  if (find_symbol (text) >= 0 || begins_with (text, NO_BREAK_SPACE))
    return 0;
  size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (size_t i = 1; i < length; i++)
    if ((text[i] & 0xc0) != 0x80)
      return 0;
  return length;
}

static const char *
skip_space (const char *p)
{
  for (;;)
    if (*p && strchr (" \t\n\r\f\v@", *p))
      p++;
    else if (begins_with (p, NO_BREAK_SPACE))
      p += strlen (NO_BREAK_SPACE);
    else if (begins_with (p, "//"))
      p += strcspn (p, "\r\n");
    else if (begins_with (p, "/*") && strstr (p + 2, "*/"))
      p = strstr (p + 2, "*/") + 2;
    else
      return p;
}

/* Unlike a preprocessing number, this ends before `..'.  */

static const char *
skip_number (const char *p)
{
  char exponent = p[0] == '0' && (p[1] | 0x20) == 'x' ? 'p' : 'e';
  for (p++;; p++)
    if (!acsl_is_word_byte (*p) && !(*p == '.' && p[1] != '.')
        && !((*p == '+' || *p == '-') && (p[-1] | 0x20) == exponent))
      return p;
}

/* Set the kind of TOKEN, which begins at P, and return its end.  */

static const char *
scan_token (const char *p, struct acsl_token *token)
{
  if (is_digit (*p) || (*p == '.' && is_digit (p[1])))
    {
      token->kind = ACSL_TOKEN_NUMBER;
      return skip_number (p);
    }
  if (letter_length (p + (*p == '\\')))
    {
      token->kind = *p == '\\' ? ACSL_TOKEN_BUILTIN : ACSL_TOKEN_WORD;
      for (p += *p == '\\'; letter_length (p);)
        p += letter_length (p);
      return p;
    }
  if (*p == '"' || *p == '\'')
    {
      const char *end = p + 1;
      while (*end != *p && !strchr ("\r\n", *end))
        end += *end == '\\' && !strchr ("\r\n", end[1]) ? 2 : 1;
      token->kind = *end != *p  ? ACSL_TOKEN_STRAY
                    : *p == '"' ? ACSL_TOKEN_STRING
                                : ACSL_TOKEN_CHARACTER;
      return *end == *p ? end + 1 : p + 1;
    }

  token->kind = ACSL_TOKEN_PUNCTUATOR;
  int symbol = find_symbol (p);
  if (symbol >= 0)
    {
      token->text = symbols[symbol].ascii;
      scan_token (token->text, token);
      return p + strlen (symbols[symbol].unicode);
    }
  for (size_t i = 0; i < ACSL_COUNT (operators); i++)
    if (*p == *operators[i] && begins_with (p, operators[i]))
      return p + strlen (operators[i]);
  if (!strchr ("()[]{}<>+-*/%&|^~!?:;,.=", *p))
    token->kind = ACSL_TOKEN_STRAY;
  return p + 1;
}

/* Move the start of PLACE on to TARGET, within a text that ends at END.  */

static void
advance_place (struct acsl_span *place, const char *target, const char *end)
{
  while (place->text < target)
    {
      size_t newline = acsl_newline_length (place->text, end);
      place->text += newline ? newline : 1;
      place->line += newline != 0;
      place->column = newline ? 1 : place->column + 1;
    }
}

struct acsl_token *
acsl_lex (struct acsl_arena *arena, struct acsl_span text)
{
  /* Undo line splices, and note where each byte that is left came from.  */
  struct acsl_arena scratch = { 0 };
  const char *end = text.text + text.length;
  char *joined = ACSL_NEW (&scratch, char, text.length + 1);
  const char **origins = ACSL_NEW (&scratch, const char *, text.length + 1);
  size_t length = 0;
  for (const char *p = text.text; p < end;)
    if (acsl_splice_length (p, end))
      p += acsl_splice_length (p, end);
    else
      {
        origins[length] = p;
        joined[length++] = *p ? *p : ' ';
        p++;
      }

  size_t count = 0;
  for (const char *p = skip_space (joined); *p; count++)
    p = skip_space (scan_token (p, &(struct acsl_token){ 0 }));
  struct acsl_token *tokens = ACSL_NEW (arena, struct acsl_token, count + 1);

  struct acsl_span place = text;
  place.length = 0;
  const char *p = joined;
  for (struct acsl_token *token = tokens; token < tokens + count; token++)
    {
      const char *start = skip_space (p);
      p = scan_token (start, token);
      if (!token->text)
        token->text = acsl_copy_text (arena, start, p - start);
      advance_place (&place, origins[start - joined], end);
      token->span = place;
      advance_place (&place, origins[p - 1 - joined] + 1, end);
      token->span.length = place.text - token->span.text;
    }
  tokens[count] = (struct acsl_token){ ACSL_TOKEN_END, "", place, false };
  acsl_release (&scratch, (struct acsl_arena){ 0 });
  return tokens;
}

const char *
acsl_span_text (struct acsl_unit *unit, struct acsl_span span)
{
  struct acsl_arena scratch = { 0 };
  char *text = ACSL_NEW (&unit->arena, char, span.length + 1), *out = text;
  const struct acsl_token *first = acsl_lex (&scratch, span);
  for (const struct acsl_token *t = first; t->kind != ACSL_TOKEN_END; t++)
    {
      if (t != first && t[-1].span.text + t[-1].span.length != t->span.text)
        *out++ = ' ';
      if (find_symbol (t->span.text) >= 0)
        out = mempcpy (out, t->span.text, t->span.length);
      else
        out = mempcpy (out, t->text, strnlen (t->text, t->span.length));
    }
  acsl_release (&scratch, (struct acsl_arena){ 0 });
  return text;
}
