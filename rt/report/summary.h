/* What this process has found, for the last line of a run with `halt=0':

       memcheck: summary: 3 reports (2 out-of-bounds, 1 leak), 40 repeats,
       7 suppressed  */

#ifndef MEMCHECK_SUMMARY_H
#define MEMCHECK_SUMMARY_H

#include "settled.h"

/* An error with the fate MC_FATE_OPEN is one that was printed.  */
void mc_summary_count (enum mc_kind kind, enum mc_fate fate);

void mc_summary_clear (void);
bool mc_summary_is_due (void);

/* Print the summary if it is due, and clear it.  Within mc_exclusively.  */
void mc_summary_print (void);

#endif
