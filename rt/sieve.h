/* Skipping memory that holds no pointer into the arena, with the widest
   vectors that the processor has.  */

#ifndef MEMCHECK_SIEVE_H
#define MEMCHECK_SIEVE_H

#include <stdint.h>

#include "compiler.h"

#define MC_LINE 64

/* Go on from START by lines, up to one that may hold such a pointer or until
   less than a line is left before END.  Gives that place.  */
typedef uintptr_t mc_sieve (uintptr_t start, uintptr_t end);
extern MC_HIDDEN mc_sieve *mc_sieve_lines;

/* The choices for it.  */
mc_sieve mc_sieve_sse2, mc_sieve_avx2;

void mc_sieve_start (void);

#endif
