/* Bounds that every caller of a static function has checked already.

       static int size (struct list *l) { return l->count; }    no check
       ... if (l->head) n = size (l); ...                       the only call

   If HEAD lies after COUNT, the caller promises that the bytes up to there can
   be read.  The callee needs neither a test nor a look-up for them, until
   something may end a block's life.  Promises are passed at compile time, so
   a call costs what it did.  */

#ifndef MEMCHECK_PROMISES_H
#define MEMCHECK_PROMISES_H

#include "gcc-compat.h"

namespace memcheck
{

/* Runs on the whole unit, after the early optimizations.  Gives TODO_* flags.
 */
unsigned remove_promised_checks (function *);

}

#endif
