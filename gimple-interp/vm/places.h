/* Places in the program, in the forms that the runtime's reports take.

   Each op that needs a site gets one, once.  A trace holds the sites of its
   frames where a native one holds return addresses:

       site = malloc's, in grow     frames = { that site, the call in main }

   A frame of an artificial function is left out, so its place is the call. */

#ifndef MEMCHECK_VM_PLACES_H
#define MEMCHECK_VM_PLACES_H

#include "host.h"

/* Make reports show interpreted frames.  */
void vm_places_start (void);

/* VARIABLE, as reports take it.  */
const struct mc_variable *vm_describe (const struct ir_unit *unit,
                                       const struct ir_variable *variable);

/* The calls that have led THREAD to SITE, which may be null.  */
mc_trace_id vm_trace (const struct vm_thread *thread,
                      const struct mc_site *site);

#endif
