/* The options of Kouba's interpreter, which act at each call of scanf.

   With --Ibacktrack, a count comes before each input.  After `0' the state is
   saved.  After another number the run goes back so many inputs, and reads the
   one there anew.  So for a program that adds up what it reads,

       0 10   0 20   1 5        gives 15

   With --Istate-reentry-check, the run ends when it comes to a state again. */

#ifndef MEMCHECK_EXPLORE_CLASSIC_H
#define MEMCHECK_EXPLORE_CLASSIC_H

#include <stdbool.h>

/* The fine ones act before each conditional branch too.  */
struct explore_classic
{
  bool backtracks;
  bool backtracks_finely;
  bool checks_reentry;
  bool checks_reentry_finely;
  bool checks_itself;
};

/* Before the program is linked.  Does nothing without one of the four.  */
void explore_classic_start (struct explore_classic options);

#endif
