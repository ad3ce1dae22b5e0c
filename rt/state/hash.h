/* Hashes of 128 bits.  The hash of a set is the sum of its members' hashes, so
   one member is replaced by

       sum += mc_hash_mix (0, place, new) - mc_hash_mix (0, place, old);  */

#ifndef MEMCHECK_STATE_HASH_H
#define MEMCHECK_STATE_HASH_H

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "compiler.h"

typedef unsigned __int128 mc_hash;

MC_INLINE mc_hash
mc_hash_bytes (const void *bytes, size_t size)
{
  XXH128_hash_t hash = XXH3_128bits (bytes, size);
  return (mc_hash)hash.high64 << 64 | hash.low64;
}

/* The mixing function.  */
static inline __attribute__ ((flatten)) mc_hash
mc_hash_mix (mc_hash hash, uint64_t first, uint64_t second)
{
  uint64_t words[] = { (uint64_t)hash, (uint64_t)(hash >> 64), first, second };
  return mc_hash_bytes (words, sizeof words);
}

#endif
