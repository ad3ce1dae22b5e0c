/* Errors whose fate is settled, so that one in a loop costs no lock and no
   symbols:

       uint64_t key = mc_key_of_cause (report);
       if (mc_settled_find (key) == MC_FATE_OPEN)
         ... resolve the report, and then mc_settled_add (key, fate) ...

   It is a cache, which may forget, and which any thread can use.  */

#ifndef MEMCHECK_SETTLED_H
#define MEMCHECK_SETTLED_H

#include "diagnostic.h"

enum mc_fate
{
  MC_FATE_OPEN,
  MC_FATE_SUPPRESSED,
  /* Its place has had a report.  */
  MC_FATE_REPEATED
};

/* The kind of REPORT, its place if it has one, and the stacks of its notes. */
uint64_t mc_key_of_cause (const struct mc_report *report);

/* How many frames of REPORT's stack that key decides.  */
unsigned mc_depth_of_cause (const struct mc_report *report);

/* KEY with the current stack, of which it decides mc_depth_of_stack frames. */
uint64_t mc_key_of_stack (uint64_t key);
unsigned mc_depth_of_stack (void);

/* The kind and the place of DIAGNOSTIC.  */
uint64_t mc_key_of_place (const struct mc_diagnostic *diagnostic);

enum mc_fate mc_settled_find (uint64_t key);
void mc_settled_add (uint64_t key, enum mc_fate fate);

/* Make all keys new, so that a forked child makes its own reports.  */
void mc_keys_renew (void);

#endif
