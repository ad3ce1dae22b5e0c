/* The roots of a leak check: all writable memory of the process, less what
   is known to be dead or the runtime's.  That covers the data of modules,
   thread-locals, keys and the program's own arenas, with no list of them.

       [stack]   7ffc1000 ........ stack pointer ======== 7ffc9000
                          dead                    root

   Dead memory is left out because its stale pointers would hide leaks.  */

#ifndef MEMCHECK_ROOTS_H
#define MEMCHECK_ROOTS_H

#include "scan.h"
#include "world.h"

#define MC_SAVED_REGISTERS 6

struct mc_roots
{
  /* The calling thread, as it was in the last frame that counts.  */
  uintptr_t stack_pointer;
  uintptr_t registers[MC_SAVED_REGISTERS];
  struct mc_world world;
  /* The data of the runtime's library, and the size and place of its
     thread-locals below each thread pointer.  */
  struct mc_range runtime_data;
  size_t runtime_tls_size;
  size_t runtime_tls_depth;
};

/* Fill in all of ROOTS but the world.  The frames that count are those above
   a call of exit if IS_EXITING, and otherwise those from the one that has
   RETURN_ADDRESS.  Must come before the world stops.  */
void mc_roots_prepare (struct mc_roots *roots, bool is_exiting,
                       const void *return_address);

/* False, with errno set, if the mappings cannot be listed.  */
bool mc_roots_scan (const struct mc_roots *roots, struct mc_scan *scan);

/* This is the child of a fork.  */
void mc_roots_forked (void);

#endif
