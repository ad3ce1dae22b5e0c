/* A guest is a program that is not machine code.  Its interpreter is linked
   with the runtime, and tells it what the machine's stack and data would:

       mc_guest = &its_own;
       mc_frame_source = &its_own_frames;

   Scans then leave out the machine's stack and the executable's data, which
   are the interpreter's.  Any thread may call these functions.  */

#ifndef MEMCHECK_GUEST_H
#define MEMCHECK_GUEST_H

#include "chunk.h"
#include "trace.h"

struct mc_contract_thread;
struct mc_diagnostic;
struct mc_scan;

typedef void mc_chunk_visitor (const struct mc_chunk *chunk, void *data);

struct mc_guest
{
  mc_trace_id (*capture_trace) (const struct mc_site *site);
  /* Fill in the thread of DIAGNOSTIC.  */
  void (*name_thread) (struct mc_diagnostic *diagnostic);
  /* As mc_stack_visit and mc_static_visit do.  */
  void (*visit_locals) (mc_chunk_visitor *visit, void *data);
  void (*visit_statics) (mc_chunk_visitor *visit, void *data);
  /* Read the roots other than locals.  */
  void (*scan_roots) (struct mc_scan *scan);
  /* The quarantine has given MARK to each chunk that something points to.  */
  void (*sweep) (struct mc_scan *scan, uint8_t mark);
  /* Where the running thread keeps its record, or null if none is running. */
  struct mc_contract_thread **(*contract_thread) (void);
  /* The bytes of its stack that are left.  */
  size_t (*stack_room) (void);
};

/* Null in a native program.  */
extern MC_HIDDEN const struct mc_guest *mc_guest;

#endif
