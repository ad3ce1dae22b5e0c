/* Counterexamples, as the interpreter saves them and as both it and native
   runs read them.  A step has its thread, its kind, its value and its place:

       memcheck counterexample 1
       program 6f1c0e5a9b3d2c47
       options malloc-may-fail
       1 choice 3 list.c:12
       1 allocation 1 list.c:20
       1 thread 2 list.c:31
       end 3

   Nothing here uses the heap that is being checked.  */

#ifndef MEMCHECK_REPLAY_H
#define MEMCHECK_REPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum mc_step_kind
{
  /* The bits that memcheck_choose or a __VERIFIER_nondet function gives.  */
  MC_STEP_CHOICE,
  /* 1 if it fails.  */
  MC_STEP_ALLOCATION,
  /* The thread that runs next.  */
  MC_STEP_THREAD,
  /* The waiting thread that a signal wakes.  */
  MC_STEP_WAKE,
  MC_STEP_KINDS
};

#endif
