/* The report of a clause.  Its notes are gathered first:

       sort.c:4:5: error: postcondition of 'sort' failed: ...
       sort.c:4:5: note: it fails for i = 3
       sort.c:4:5: note: where a[i - 1] = 9, a[i] = 2  */

#ifndef MEMCHECK_CONTRACTS_FAILURE_H
#define MEMCHECK_CONTRACTS_FAILURE_H

#include "contracts/thread-record.h"

/* Say why the running clause has no value.  Only the first reason is kept, and
   the others give false.  */
bool mc_failure_undefined (struct mc_contract_thread *thread,
                           const char *format, ...)
    __attribute__ ((format (printf, 2, 3)));

#endif
