/* A report, resolved into plain data that any printer or filter can read:

       messages[0]   list.c:41:12   "read of 8 bytes from a freed block"
                     #0 free_list list.c:41, #1 main list.c:60
       messages[1]   list.c:40:5    "the block of 16 bytes was freed here"
                     #0 free_list list.c:40, #1 main list.c:60

   Strings are the user's bytes, unescaped.  They last until the next report
   is resolved.  */

#ifndef MEMCHECK_DIAGNOSTIC_H
#define MEMCHECK_DIAGNOSTIC_H

#include <limits.h>

#include "report.h"

/* Each field is null or 0 if it is not known.  COLUMN counts bytes.  */
struct mc_place
{
  const char *file;
  unsigned line;
  unsigned column;
};

enum mc_owner
{
  MC_OWNER_USER,
  MC_OWNER_SYSTEM_HEADER,
  MC_OWNER_SYSTEM_LIBRARY
};

struct mc_frame
{
  /* May be null.  */
  const char *function;
  struct mc_place place;
  /* The executable or library, which may be null, and the place in it.  */
  const char *module;
  uintptr_t offset;
  enum mc_owner owner;
  /* The next frame is part of the same machine frame.  */
  bool is_inlined;
  /* Its depth.  Numbers are skipped where frames are left out.  */
  unsigned number;
};

#define MC_MAX_FRAMES 64

/* Innermost first.  DEPTH also counts the frames that are left out.  */
struct mc_backtrace
{
  unsigned count;
  unsigned depth;
  struct mc_frame frames[MC_MAX_FRAMES];
  /* While it grows: the last PERIOD frames are repeating, and the next is
     expected to match the one at PHASE among them.  */
  unsigned period;
  unsigned phase;
};

struct mc_message
{
  const char *text;
  struct mc_place place;
  struct mc_backtrace backtrace;
};

struct mc_diagnostic
{
  /* As in "use-after-free", or null for a crash that is no memory error.  */
  const char *tag;
  /* The error, and then its notes.  */
  unsigned message_count;
  struct mc_message messages[1 + MC_MAX_NOTES];
  /* Where to read the error's file, or empty if that is missing or stale.  */
  char source[PATH_MAX];
  /* 0 for the main thread.  */
  int thread;
  char thread_name[16];
};

const char *mc_kind_tag (enum mc_kind kind);

/* Add the next outer frame.  Recursion is cut to three rounds, and a stack
   that is still too deep loses its middle.  */
void mc_backtrace_add (struct mc_backtrace *backtrace,
                       const struct mc_frame *frame);

/* INTERRUPTED is the instruction at which a signal came, or 0.  RESULT refers
   to the texts of REPORT.  */
void mc_diagnostic_resolve (struct mc_diagnostic *result,
                            const struct mc_report *report,
                            uintptr_t interrupted);

#endif
