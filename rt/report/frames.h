/* Where frames come from.  This is all that a report needs to know of how the
   program runs, so a program that is not machine code needs only

       mc_frame_source = &its_own;

   All but IS_LOADED are called only within mc_attempt, and may fault.  */

#ifndef MEMCHECK_FRAMES_H
#define MEMCHECK_FRAMES_H

#include "diagnostic.h"

struct mc_frame_source
{
  /* Add the calling thread's frames, from INTERRUPTED if that is not 0.  */
  void (*add_current) (struct mc_backtrace *backtrace, uintptr_t interrupted);
  void (*add_trace) (struct mc_backtrace *backtrace,
                     const struct mc_trace *trace);
  /* Whether a site or variable still exists: its library may be closed.  */
  bool (*is_loaded) (const void *description);
  /* Put in PATH, of PATH_MAX bytes, a name by which to open FILE as it was
     compiled.  SITE or FRAME names FILE, and the other may be null.  */
  bool (*find_source) (char *path, const char *file,
                       const struct mc_site *site,
                       const struct mc_frame *frame);
};

/* Whose code the source FILE holds.  It may be null.  */
enum mc_owner mc_owner_of_file (const char *file);

/* At first, the machine's stack and the program's debug information.  */
extern const struct mc_frame_source *mc_frame_source;

#endif
