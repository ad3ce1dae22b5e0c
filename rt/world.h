/* Stopping the other threads, so that a leak check sees all their registers
   and no pointer moves behind its back.

       struct mc_world world;
       mc_world_stop (&world);
       ... world.threads[i].stack_pointer ...
       mc_world_resume (false);

   In between, the caller must take no lock that another thread may hold.
   The lock of scans must be held throughout.  */

#ifndef MEMCHECK_WORLD_H
#define MEMCHECK_WORLD_H

#include <sys/types.h>

#include "space.h"

struct mc_world_thread
{
  pid_t id;
  /* The fields below are set.  */
  bool is_stopped;
  uintptr_t thread_pointer;
  /* The lowest address in use, the red zone included.  */
  uintptr_t stack_pointer;
  /* Where its registers are saved.  */
  struct mc_range registers;
};

struct mc_world
{
  const struct mc_world_thread *threads;
  size_t count;
  /* No other thread is running.  */
  bool is_complete;
};

void mc_world_start (void);
void mc_world_stop (struct mc_world *world);

/* Stopping makes some system calls fail with EINTR.  If the process
   IS_EXITING, such threads stay asleep, so that they never notice.  */
void mc_world_resume (bool is_exiting);

#endif
