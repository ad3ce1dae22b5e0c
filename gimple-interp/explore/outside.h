/* Libraries in a search.  A call is made only if a restore undoes it, or if it
   has no effect that the program can see:

       strcpy, qsort, sin      write the program's memory and nothing else
       printf                  goes nowhere, unless the path is being shown
       rand, strtok            have what they keep put in the state
       getopt, setlocale       may come before the first point
       fopen, socket, fork     are refused, as is all that is not listed  */

#ifndef MEMCHECK_EXPLORE_OUTSIDE_H
#define MEMCHECK_EXPLORE_OUTSIDE_H

#include "vm/program.h"

/* Once the program is linked.  */
void explore_outside_start (void);

/* FUNCTION has no body.  Gives it an intrinsic if it needs one.  */
void explore_outside_adapt (struct vm_function *function);

/* Write a VARIABLE that stands for one which a library guards with a lock.  */
void explore_keep (struct vm_value variable, const void *bytes, size_t size);

/* Whether NAME matches one of the shell's PATTERNS, which spaces separate.  A
   variant, such as __isoc99_scanf, getc_unlocked or __read_chk, counts as its
   plain function.  */
bool explore_is_among (const char *name, const char *patterns);

#endif
