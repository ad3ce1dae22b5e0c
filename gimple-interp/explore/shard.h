/* The part of a search that one of several machines makes.

   The first state owns many pieces, and piece P is shard P % N's.  Each point
   deals its pieces out to its alternatives, until a path has only one:

       pieces 0-7  --0-->  0-3  --0-->  0  --any-->  0
                   --1-->  4-7  --1-->  1
                                ...

   A shard follows the paths that own a piece of its.  That depends on no hash
   and no timing, so the shards together take every path.  */

#ifndef MEMCHECK_EXPLORE_SHARD_H
#define MEMCHECK_EXPLORE_SHARD_H

#include <stdbool.h>
#include <stdint.h>

/* SHARDS is 0 for the whole search.  Shard 0 is shard SHARDS.  */
void explore_shard_start (uint64_t shard, uint64_t shards);

/* The path takes one of COUNT alternatives, after DEPTH steps.  Gives whether
   it is still this shard's.  */
bool explore_shard_has (uint32_t depth, uint32_t taken, uint32_t count);

/* A state that is searched only in part must not stand for itself elsewhere.
   This is 0 if all that follows DEPTH steps is this shard's.  */
uint64_t explore_shard_salt (uint32_t depth);

#endif
