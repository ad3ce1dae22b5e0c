/* Traces: a site and the calls that led to it, each stored once.  If main
   calls grow, which calls malloc at SITE, the trace is

       site = SITE    frames = { in grow, in main, in the C library }  */

#ifndef MEMCHECK_TRACE_H
#define MEMCHECK_TRACE_H

#include <stdbool.h>

#include "abi.h"

/* 0 is no trace.  */
typedef uint32_t mc_trace_id;

#define MC_MAX_TRACE_DEPTH 12

struct mc_trace
{
  /* Null for a call from unchecked code, or from an unloaded library.  */
  const struct mc_site *site;
  uint32_t depth;
  /* Return addresses, innermost first.  */
  uintptr_t frames[];
};

void mc_traces_start (void);

/* Follow frame pointers from FRAME, which is __builtin_frame_address (0) of
   the entry point that the program called.  Safe when callers keep none.  */
mc_trace_id mc_trace_capture (const struct mc_site *site, const void *frame);

/* For a guest, whose FRAMES are its own.  Equal hashes count as equal traces.
   The first gives 0 for a new one, and the second if the depot is full.  */
mc_trace_id mc_trace_find (uint64_t hash);
mc_trace_id mc_trace_add (uint64_t hash, const struct mc_site *site,
                          const uintptr_t *frames, uint32_t depth);

/* New traces keep at most DEPTH frames, which is MC_MAX_TRACE_DEPTH at first
   and at most.  */
void mc_traces_set_depth (uint32_t depth);

/* Whether new traces should keep one frame only.  */
bool mc_traces_are_crowded (void);

/* Null for 0.  A trace lives as long as the process.  */
const struct mc_trace *mc_trace_get (mc_trace_id id);

/* The flags of the site of ID, or 0.  Quicker than mc_trace_get.  */
unsigned mc_trace_site_flags (mc_trace_id id);

#endif
