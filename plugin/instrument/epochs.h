/* An epoch is a span in which no block's life can end: it has no call, and
   nothing by which the thread could learn that another one has freed a block.
   If one statement dominates another of the same epoch, no such thing lies on
   any path between them.  */

#ifndef MEMCHECK_EPOCHS_H
#define MEMCHECK_EPOCHS_H

#include "builder.h"

namespace memcheck
{

bool ends_epoch_p (gimple *stmt);

/* Remember whether a call of FUN can end an epoch.  GCC compiles callees
   first, where it can.  */
void summarize_epochs (function *fun);

struct dated_marker
{
  gasm *stmt;
  unsigned epoch;
};

/* The markers of FUN, each after those that dominate it.  */
std::vector<dated_marker> date_markers (function *fun);

}

#endif
