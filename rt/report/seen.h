/* What has been reported already, as a set of hashes:

       uint64_t key = mc_seen_mix (MC_SEEN_SEED, &line, sizeof line);
       if (mc_seen_add (key))
         ... this is the first time ...

   For one thread at a time.  */

#ifndef MEMCHECK_SEEN_H
#define MEMCHECK_SEEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MC_SEEN_SEED UINT64_C (0xcbf29ce484222325)

uint64_t mc_seen_mix (uint64_t key, const void *bytes, size_t size);

/* Whether KEY is new.  If memory is short, a key may be new many times.  */
bool mc_seen_add (uint64_t key);

#endif
