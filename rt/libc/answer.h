/* Functions that store a string in an array whose size they are told.  A size
   that is too large is an error only if the string needs it, which is known
   when it is too late.  So such a call is given a scratch array:

       struct mc_answer answer = mc_will_answer (call, buffer, size);
       char *result = getcwd (answer.start, answer.size);
       mc_has_answered (call, &answer, result ? strlen (result) + 1 : 0);  */

#ifndef MEMCHECK_LIBC_ANSWER_H
#define MEMCHECK_LIBC_ANSWER_H

#include "libc/rules.h"

struct mc_answer
{
  /* What the library is given.  */
  void *start;
  size_t size;
  void *buffer;
};

/* A null BUFFER is passed on as it is.  */
struct mc_answer mc_will_answer (const struct mc_libc_call *call, void *buffer,
                                 size_t size);

/* The library stored SIZE bytes.  */
void mc_has_answered (const struct mc_libc_call *call,
                      const struct mc_answer *answer, size_t size);

/* mc_has_answered for a function that gives a string, or null.  That may be
   the answer, and then its place in the program's array is given.  */
char *mc_has_answered_with (const struct mc_libc_call *call,
                            const struct mc_answer *answer, char *result);

/* A wrapper that answers in `buffer', of ROOM bytes.  Its ARGUMENTS use
   `answer', and so can AFTER, which states what was stored.  */
#define MC_WRAP_ANSWER(after, type, name, parameters, room, arguments, ...) \
  MC_WRAP_THEN (after, type, name, parameters, arguments, __VA_ARGS__; \
                struct mc_answer answer \
                = mc_will_answer (call, buffer, room))

/* The same, for a function whose result is the string.  */
#define MC_WRAP_STRING_ANSWER(...) \
  MC_WRAP_ANSWER (result = mc_has_answered_with (call, &answer, result), \
                  char *, __VA_ARGS__)

#endif
