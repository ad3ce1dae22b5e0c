/* Mathematical integers.  contracts/abi.h has their words.

       2^62 - 1     the word 2^63 - 2
       2^62         a piece { size 1, limbs 2^62 }, whose address has 1 added

   Values below 2^127 are worked out with __int128.  GMP is loaded when a
   larger one is first needed, and keeps no memory between two operations.  */

#ifndef MEMCHECK_CONTRACTS_INTEGER_H
#define MEMCHECK_CONTRACTS_INTEGER_H

#include "contracts/thread-record.h"

/* An operation whose result would be longer is fatal.  */
#define MC_MAX_INTEGER_BITS (1L << 28)

/* Write VALUE in SIZE >= 64 bytes.  A long one loses its middle.  */
void mc_integer_print (struct mc_contract_thread *thread, mc_integer value,
                       char *text, size_t size);

#endif
