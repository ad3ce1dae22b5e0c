/* Footprints: what each thread has accessed that nothing orders yet.

   A footprint is a list of accesses and releases.  An acquire of an object, by
   any thread, drops all that comes before a release of it:

       x = 1; unlock (&m); y = 2;        write x, release m, write y
       another thread locks M            write y

   So no access in a footprint happens before anything that another thread
   does.  Footprints are part of the state and of its hash.  They hold no
   clock, so a program with finitely many states has finitely many of them.  */

#ifndef MEMCHECK_EXPLORE_FOOTPRINTS_H
#define MEMCHECK_EXPLORE_FOOTPRINTS_H

#include "vm/host.h"

enum explore_access_flag
{
  EXPLORE_WRITES = 1,
  /* It does not race with another that has this flag.  */
  EXPLORE_ATOMIC = 2
};

struct explore_access
{
  uint32_t thread;
  unsigned flags;
  const struct mc_chunk *area;
  uintptr_t address;
  size_t size;
};

/* An access in a footprint.  THREAD is 0 if there is none.  */
struct explore_conflict
{
  uint32_t thread;
  unsigned flags;
  mc_trace_id trace;
};

/* An access of another thread's that races with ACCESS.  */
struct explore_conflict
explore_footprints_check (const struct explore_access *access);

/* ACCESS is made by the running op.  */
void explore_footprint_add (const struct explore_access *access);

void explore_footprint_release (uint32_t thread, uintptr_t object);
void explore_footprints_acquire (uintptr_t object);
void explore_footprint_clear (uint32_t thread);

/* AREA has ended.  */
void explore_footprints_forget (const struct mc_chunk *area);

/* Bring the images up to date, and read them after an undo.  */
void explore_footprints_save (void);
void explore_footprints_restore (void);

#endif
