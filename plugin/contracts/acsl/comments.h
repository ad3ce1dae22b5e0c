/* C source text, read just well enough to find its comments and to tell
   whether a pragma could stand in the place of one.

   No macro is expanded and no condition is evaluated, so the second is a
   judgment from the tokens around.  Here it is yes for A, and no for B and C:

       if (x) A y = f (B z); C else ...  */

#ifndef MEMCHECK_ACSL_COMMENTS_H
#define MEMCHECK_ACSL_COMMENTS_H

#include <stdbool.h>

struct acsl_comment
{
  /* All of it, without the newline that ends a line comment.  */
  const char *start, *end;
  /* What is between its delimiters.  */
  const char *body, *body_end;
  bool is_line;
};

/* If a comment begins at TEXT, describe it and return true.  */
bool acsl_read_comment (const char *text, const char *end,
                        struct acsl_comment *comment);

/* Call VISIT with DATA for each comment between TEXT and END that begins with
   `@', outside `#if 0'.  OBSTACLE is null if a pragma can stand there, and
   otherwise says where it is.  VISIT returns where to go on.  */
void acsl_visit_comments (const char *text, const char *end,
                          const char *(*visit) (void *data,
                                                struct acsl_comment comment,
                                                const char *obstacle),
                          void *data);

#endif
