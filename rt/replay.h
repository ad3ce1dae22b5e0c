/* Counterexamples, as the interpreter saves them and as both it and native
   runs read them.  A step has its thread, its kind, its value and its place:

       memcheck counterexample 1
       program 6f1c0e5a9b3d2c47
       options malloc-may-fail
       1 choice 3 list.c:12
       1 allocation 1 list.c:20
       2 thread 2 list.c:31
       end 3

   Nothing here uses the heap that is being checked.  */

#ifndef MEMCHECK_REPLAY_H
#define MEMCHECK_REPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "compiler.h"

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

#define MC_REPLAY_TITLE "memcheck counterexample"
#define MC_REPLAY_VERSION 1

/* The option with which allocations are steps.  */
#define MC_REPLAY_ALLOCATIONS "malloc-may-fail"

extern MC_HIDDEN const char *const mc_step_names[MC_STEP_KINDS];

struct mc_step
{
  uint64_t value;
  /* With no folder, and as mc_buffer_escape gives it.  */
  const char *file;
  uint32_t line;
  uint32_t thread;
  enum mc_step_kind kind;
};

struct mc_replay
{
  uint64_t program;
  const char *options;
  struct mc_step *steps;
  size_t count;
};

/* Null, or what is wrong with the file.  What REPLAY gets lasts.  */
const char *mc_replay_read (struct mc_replay *replay, const char *path);

bool mc_replay_has_option (const struct mc_replay *replay, const char *name);

#endif
