/* --Iheap-graph: the memory at an error, for Graphviz.

       [ main: head ] --> [ 16 bytes, list.c:12 | +0 3 | +8 ] --> [ freed ]

   It has each variable that points to a block, all that those lead to, and the
   blocks that have leaked.  */

#ifndef MEMCHECK_EXPLORE_HEAP_GRAPH_H
#define MEMCHECK_EXPLORE_HEAP_GRAPH_H

#include "report/report.h"

/* Write the file, if the option is given and REPORT is the first.  */
void explore_heap_graph_draw (const struct mc_report *report);

/* Have that done in a run that is no search.  */
void explore_heap_graph_watch (void);

#endif
