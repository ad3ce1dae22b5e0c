/* Finding comments in C source text, and judging their places.  */

#include "comments.h"

#include "acsl.h"

#include <stdlib.h>

#include "lexer.h"

/* Brackets and conditionals that are nested deeper share the last entry.  */
#define MAX_DEPTH 256

/* A token's text is cut to this size, which any keyword fits.  */
#define TOKEN_SIZE 24

enum bracket
{
  /* The file, or a compound statement.  */
  BRACKET_BLOCK,
  /* The braces of an initializer or a type.  */
  BRACKET_DATA,
  /* The parentheses of an if, a switch or a loop.  */
  BRACKET_CONTROL,
  /* Parentheses that may hold the type of a compound literal.  */
  BRACKET_CAST,
  BRACKET_OTHER
};

/* How far the present statement or declaration has come.  */
enum progress
{
  /* The one before is complete.  */
  PROGRESS_NONE,
  /* A statement must follow, as after `else'.  */
  PROGRESS_HEAD,
  /* One name; then what may be whole uses of macros that need no `;'.  */
  PROGRESS_NAME,
  PROGRESS_MACRO,
  PROGRESS_INSIDE
};

struct level
{
  enum bracket bracket;
  enum progress progress;
  /* Each `?' without its `:', and each `do' without its `while'.  */
  unsigned open_conditionals, open_dos;
  /* A brace would open an initializer, or the body of a tagged type.  */
  bool data_follows, in_tag;
};

struct state
{
  struct level level;
  unsigned depth;
  char previous[TOKEN_SIZE];
  /* A pragma waits for its statement.  */
  bool after_pragma;
};

struct scanner
{
  const char *p, *end;
  struct state state;
  struct level outer_levels[MAX_DEPTH];
  /* The state at each open #if, from which each of its branches starts.  */
  struct state conditions[MAX_DEPTH];
  unsigned condition_depth;
  /* The depth of the `#if 0' that is being skipped, or 0.  */
  unsigned dead_depth;
  bool in_directive, at_line_start;
  /* The token after the last comment that was judged, and its end.  */
  char following[TOKEN_SIZE];
  const char *following_end;
};

static unsigned
entry (unsigned depth)
{
  return depth < MAX_DEPTH ? depth : MAX_DEPTH - 1;
}

static const char *
skip_splices (const char *p, const char *end)
{
  while (p < end && *p == '\\' && acsl_splice_length (p, end))
    p += acsl_splice_length (p, end);
  return p;
}

/* The character after the one at P, which is before END.  */

static const char *
step (const char *p, const char *end)
{
  return skip_splices (p + 1, end);
}

bool
acsl_read_comment (const char *text, const char *end,
                   struct acsl_comment *comment)
{
  if (text == end || *text != '/')
    return false;
  const char *p = step (text, end);
  if (p == end || (*p != '/' && *p != '*'))
    return false;
  comment->start = text;
  comment->is_line = *p == '/';
  comment->body = p = step (p, end);
  for (; p < end; p = step (p, end))
    if (comment->is_line
            ? *p == '\n' || *p == '\r'
            : *p == '*' && step (p, end) < end && *step (p, end) == '/')
      break;
  comment->body_end = p;
  comment->end = comment->is_line || p == end ? p : step (p, end) + 1;
  return true;
}

static const char *
skip_literal (const char *p, const char *end)
{
  char quote = *p;
  for (p = step (p, end); p < end && *p != '\n' && *p != '\r';
       p = step (p, end))
    if (*p == quote)
      return p + 1;
    else if (*p == '\\' && step (p, end) < end)
      p = step (p, end);
  return p;
}

/* P is at the quote of R"DELIMITER(...)DELIMITER".  */

static const char *
skip_raw_string (const char *p, const char *end)
{
  char closer[20] = ")";
  size_t length = 1;
  const char *q = p + 1;
  while (q < end && *q != '(' && length < sizeof closer - 2)
    closer[length++] = *q++;
  if (q == end || *q != '(')
    return skip_literal (p, end);
  closer[length++] = '"';
  q = memmem (q, end - q, closer, length);
  return q ? q + length : end;
}

static bool
is_word (const char *token)
{
  return acsl_is_word_byte (*token) || (*token & 0x80);
}

/* Store in TOKEN the word at P, or else its first byte.  Return the end.  */

static const char *
read_token (const char *p, const char *end, char token[TOKEN_SIZE])
{
  size_t length = 0;
  if (p < end && !is_word (p))
    {
      token[length++] = *p;
      p = *p == '"' || *p == '\'' ? skip_literal (p, end) : p + 1;
    }
  else
    /* A number may have digit separators.  */
    for (; p < end
           && (is_word (p)
               || (*p == '\'' && length && *token >= '0' && *token <= '9'));
         p = step (p, end))
      if (length < TOKEN_SIZE - 1)
        token[length++] = *p;
  token[length] = '\0';

  if (p < end && *p == '"' && acsl_among (token, "R LR uR UR u8R"))
    return skip_raw_string (p, end);
  return p;
}

static bool
is_blank (char byte)
{
  return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v' || !byte;
}

/* Like read_token, after any space and comments; on this line alone, unless
   ANY_LINE.  */

static const char *
peek_token (const char *p, const char *end, bool any_line,
            char token[TOKEN_SIZE])
{
  struct acsl_comment comment;
  while ((p = skip_splices (p, end)) < end)
    if (acsl_read_comment (p, end, &comment))
      p = comment.end;
    else if (is_blank (*p) || (any_line && acsl_newline_length (p, end)))
      p++;
    else
      break;
  return read_token (p, end, token);
}

/* Take note of the directive whose `#' has just been read.  */

static void
begin_directive (struct scanner *s)
{
  char name[TOKEN_SIZE], first[TOKEN_SIZE], second[TOKEN_SIZE];
  const char *p = peek_token (s->p, s->end, false, name);
  peek_token (peek_token (p, s->end, false, first), s->end, false, second);
  s->in_directive = true;

  if (acsl_among (name, "if ifdef ifndef"))
    {
      s->conditions[entry (s->condition_depth++)] = s->state;
      if (!s->dead_depth && strcmp (name, "if") == 0
          && strcmp (first, "0") == 0 && strchr ("\r\n", *second))
        s->dead_depth = s->condition_depth;
    }
  else if (s->condition_depth
           && acsl_among (name, "else elif elifdef elifndef endif"))
    {
      if (s->dead_depth == s->condition_depth)
        s->dead_depth = 0;
      if (strcmp (name, "endif") == 0)
        s->condition_depth--;
      else
        s->state = s->conditions[entry (s->condition_depth - 1)];
    }
  else if (!s->dead_depth && strcmp (name, "pragma") == 0)
    s->state.after_pragma = acsl_among (first, "omp acc")
                            || acsl_among (second, "unroll ivdep novector");
}

static void
open_bracket (struct scanner *s, char token)
{
  struct state *state = &s->state;
  struct level *level = &state->level;
  const char *previous = state->previous;
  enum bracket bracket = BRACKET_OTHER;
  if (token == '{')
    bracket = level->data_follows || level->in_tag
                      || level->bracket == BRACKET_DATA
                  ? BRACKET_DATA
                  : BRACKET_BLOCK;
  else if (token == '(' && acsl_among (previous, "if for while switch"))
    bracket = BRACKET_CONTROL;
  else if (token == '('
           && (is_word (previous) ? acsl_among (previous, "return sizeof")
                                  : *previous != ')'))
    bracket = BRACKET_CAST;

  if (strncmp (previous, "__attribute", strlen ("__attribute")) != 0)
    level->in_tag = false;
  s->outer_levels[entry (state->depth++)] = *level;
  *level = (struct level){ .bracket = bracket };
}

static void
close_bracket (struct scanner *s, char token)
{
  struct level *level = &s->state.level;
  enum bracket closed = token == '}' ? BRACKET_BLOCK : BRACKET_OTHER;
  if (s->state.depth)
    {
      closed = level->bracket;
      *level = s->outer_levels[entry (--s->state.depth)];
    }
  level->data_follows = closed == BRACKET_CAST;
  if (closed == BRACKET_BLOCK)
    level->progress = PROGRESS_NONE;
  else if (closed == BRACKET_CONTROL)
    level->progress = PROGRESS_HEAD;
  else if (token == ')'
           && (level->progress == PROGRESS_NAME
               || level->progress == PROGRESS_MACRO))
    level->progress = PROGRESS_MACRO;
  else
    level->progress = PROGRESS_INSIDE;
}

static void
note_word (struct level *level, const char *word)
{
  enum progress before = level->progress;
  if (acsl_among (word, "struct union enum"))
    level->in_tag = true;
  if (strcmp (word, "do") == 0)
    level->open_dos++;
  else if (level->open_dos && before == PROGRESS_NONE
           && strcmp (word, "while") == 0)
    level->open_dos--;

  if (acsl_among (word, "do else"))
    level->progress = PROGRESS_HEAD;
  else if (before == PROGRESS_NAME || before == PROGRESS_INSIDE
           || acsl_among (word, "return __attribute__"))
    level->progress = PROGRESS_INSIDE;
  else if (strpbrk (word, "abcdefghijklmnopqrstuvwxyz"))
    level->progress = PROGRESS_NAME;
  else
    level->progress = PROGRESS_MACRO;
}

static void
note_token (struct scanner *s, const char *token)
{
  struct level *level = &s->state.level;
  if (strchr ("([{", *token))
    open_bracket (s, *token);
  else if (strchr (")]}", *token))
    close_bracket (s, *token);
  else if (is_word (token))
    {
      level->data_follows = false;
      note_word (level, token);
    }
  else
    {
      bool ends
          = *token == ';' || (*token == ':' && !level->open_conditionals);
      level->open_conditionals += (*token == '?') - (*token == ':' && !ends);
      level->progress = ends ? PROGRESS_NONE : PROGRESS_INSIDE;
      level->data_follows = *token == '=';
      level->in_tag = false;
    }
  strcpy (s->state.previous, token);
  s->state.after_pragma = false;
}

/* Why no pragma can stand for the comment that has just been read, or null.
 */

static const char *
find_obstacle (struct scanner *s)
{
  const struct level *level = &s->state.level;
  if (s->in_directive)
    return "in a preprocessing directive";
  if (level->bracket == BRACKET_DATA)
    return "in an initializer or a type";
  if (level->bracket != BRACKET_BLOCK)
    return "within parentheses or brackets";

  if (s->following_end <= s->p)
    s->following_end = peek_token (s->p, s->end, true, s->following);
  const char *next = s->following;
  if (level->progress == PROGRESS_NAME || level->progress == PROGRESS_INSIDE
      || (level->progress == PROGRESS_MACRO && !is_word (next)
          && !strchr (s->state.depth ? "#{}" : "#", *next)))
    return "within a statement or a declaration";
  if (*next == '{' && !s->state.depth)
    return "between a function's head and its body";
  if (strcmp (next, "else") == 0)
    return "before 'else'";
  if (level->progress == PROGRESS_HEAD && !ACSL_PRAGMA_CAN_START_BODY)
    return "in a body without braces, before GCC 12";
  if (strcmp (next, "__label__") == 0)
    return "before '__label__'";
  if (level->open_dos && level->progress == PROGRESS_NONE
      && strcmp (next, "while") == 0)
    return "before the 'while' of a 'do'";
  if (s->state.after_pragma && acsl_among (next, "for while do"))
    return "between a pragma and its loop";
  return NULL;
}

void
acsl_visit_comments (const char *text, const char *end,
                     const char *(*visit) (void *, struct acsl_comment,
                                           const char *),
                     void *data)
{
  struct scanner *s = acsl_allocated (calloc (1, sizeof *s));
  s->p = s->following_end = text;
  s->end = end;
  s->at_line_start = true;
  while ((s->p = skip_splices (s->p, end)) < end)
    {
      struct acsl_comment comment;
      char token[TOKEN_SIZE];
      if (acsl_newline_length (s->p, end))
        {
          s->p++;
          s->at_line_start = true;
          s->in_directive = false;
        }
      else if (is_blank (*s->p))
        s->p++;
      else if (acsl_read_comment (s->p, end, &comment))
        {
          s->p = comment.end;
          bool closed = comment.is_line || comment.body_end < end;
          if (closed && !s->dead_depth && comment.body < comment.body_end
              && *comment.body == '@')
            s->p = visit (data, comment, find_obstacle (s));
        }
      else
        {
          s->p = read_token (s->p, end, token);
          if (*token == '#' && s->at_line_start)
            begin_directive (s);
          else if (!s->in_directive && !s->dead_depth)
            note_token (s, token);
          s->at_line_start = false;
        }
    }
  free (s);
}
