/* Suppressions: rules that say which errors are known.  The file

       memcheck-suppressions 1
       suppress use-after-free
         function free_list
         ...
         file main.c

   becomes a list of four lines, each a keyword and a pattern.  Patterns
   and names are both compared as reports show them, so the encoding of either
   does not count.  */

#ifndef MEMCHECK_SUPPRESSIONS_H
#define MEMCHECK_SUPPRESSIONS_H

#include "buffer.h"
#include "diagnostic.h"

enum mc_keyword
{
  /* Starts a rule.  Its pattern is for the kind.  */
  MC_KEYWORD_SUPPRESS,
  /* The lines that follow are for the stack of some note.  */
  MC_KEYWORD_NOTE,
  MC_KEYWORD_ANY_FRAMES,
  MC_KEYWORD_FUNCTION,
  MC_KEYWORD_FILE,
  MC_KEYWORD_MODULE,
  MC_KEYWORDS
};

struct mc_suppression_line
{
  enum mc_keyword keyword;
  const char *pattern;
};

#define MC_SUPPRESSIONS_HEADER "memcheck-suppressions"
#define MC_SUPPRESSIONS_VERSION "1"

/* The lines that have been read.  A bare MC_KEYWORD_SUPPRESS ends them.  Null
   if there is no file.  */
extern MC_HIDDEN const struct mc_suppression_line *mc_suppressions;

/* Read the file at PATH, or end the process with an error.  */
void mc_suppressions_read (const char *path);

/* For an error that no rule matched.  Say once if the encoding of a rule was
   guessed, since one in another code page matches nothing.  */
void mc_suppressions_print_doubt (struct mc_buffer *out);

/* `*' is any text, `?' is one character, and `\' quotes the next.  */
bool mc_glob_matches (const char *pattern, const char *text);

/* Whether a rule matches DIAGNOSTIC.  If so, *DEPTH is how many frames of the
   error's own stack that rests on.  Within mc_exclusively.  */
bool mc_suppressions_match (const struct mc_diagnostic *diagnostic,
                            unsigned *depth);

/* Append a file with a rule that matches DIAGNOSTIC.  */
void mc_suppression_print (struct mc_buffer *out,
                           const struct mc_diagnostic *diagnostic);

#endif
