/* An epoch is a span in which no block's life can end: it has no call, and
   nothing by which the thread could learn that another one has freed a block.
   If one statement dominates another of the same epoch, no such thing lies on
   any path between them.  */

#ifndef MEMCHECK_EPOCHS_H
#define MEMCHECK_EPOCHS_H

#include "instrument/builder.h"

namespace memcheck
{

bool ends_epoch_p (gimple *stmt);

/* Remember whether a call of FUN can end an epoch.  GCC compiles callees
   first, where it can.  */
void summarize_epochs (function *fun);

/* The epoch in which a function begins.  */
const unsigned first_epoch = 1;

struct dated_statement
{
  gimple *stmt;
  unsigned epoch;
};

/* The markers and calls of FUN, each after those that dominate it.  */
std::vector<dated_statement> date_statements (function *fun);

}

#endif
