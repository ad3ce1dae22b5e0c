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

/* The calling thread, as it was in the last frame that counts.  */
struct mc_root_frame
{
  uintptr_t stack_pointer;
  uintptr_t registers[MC_SAVED_REGISTERS];
};

struct mc_roots
{
  struct mc_root_frame frame;
  struct mc_world world;
  /* The data of the runtime's library, and the size and place of its
     thread-locals below each thread pointer.  */
  struct mc_range runtime_data;
  size_t runtime_tls_size;
  size_t runtime_tls_depth;
};

/* The frame that called exit if IS_EXITING and there is one, and otherwise
   the one that has RETURN_ADDRESS.  */
struct mc_root_frame mc_roots_find_frame (bool is_exiting,
                                          const void *return_address);

/* Fill in the runtime's part of ROOTS, before the world stops.  */
void mc_roots_find_runtime (struct mc_roots *roots);

/* False, with errno set, if the mappings cannot be listed.  */
bool mc_roots_scan (const struct mc_roots *roots, struct mc_scan *scan);

/* This is the child of a fork.  */
void mc_roots_forked (void);

#endif
