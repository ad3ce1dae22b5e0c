/* The nearest valid spelling of a word:

       struct mc_spelling spelling = { .word = "leeks", .length = 5 };
       mc_spelling_consider (&spelling, "halt");
       mc_spelling_consider (&spelling, "leaks");

   leaves "leaks" in spelling.nearest.  Of equals, the first wins.  */

#ifndef MEMCHECK_SPELLING_H
#define MEMCHECK_SPELLING_H

#include <stddef.h>

/* Only this many bytes of each word are compared.  */
#define MC_MAX_SPELLING 64

struct mc_spelling
{
  const char *word;
  size_t length;
  /* Null until a candidate is considered.  */
  const char *nearest;
  /* The insertions, deletions, changes and swaps of neighbours that turn WORD
     into NEAREST.  The case of ASCII letters does not count.  */
  unsigned distance;
};

void mc_spelling_consider (struct mc_spelling *spelling,
                           const char *candidate);

#endif
