/* Dealing out pieces.  */

#include "shard.h"

/* More pieces even the shards out, but have each repeat more of the start.  */
#define PIECES_OF_SHARD 61
/* Each step at least halves the pieces.  */
#define MAX_DEALS 32

struct pieces
{
  uint32_t first;
  uint32_t count;
};

static uint32_t shard, shards;
/* What the path owns after each number of steps, as far as it has a choice. */
static struct pieces owned[MAX_DEALS + 1];

void
explore_shard_start (uint64_t given_shard, uint64_t given_shards)
{
  if (given_shards < 2)
    return;
  shards = given_shards;
  shard = (given_shard + shards - 1) % shards;
  owned[0].count = shards * PIECES_OF_SHARD;
}

bool
explore_shard_has (uint32_t depth, uint32_t taken, uint32_t count)
{
  if (!shards || depth >= MAX_DEALS)
    return true;
  struct pieces all = owned[depth], *part = &owned[depth + 1];
  if (count >= all.count)
    *part = (struct pieces){ all.first + taken % all.count, 1 };
  else
    {
      uint32_t start = (uint64_t)all.count * taken / count;
      uint32_t end = (uint64_t)all.count * (taken + 1) / count;
      *part = (struct pieces){ all.first + start, end - start };
    }
  return (shard + shards - part->first % shards) % shards < part->count;
}

uint64_t
explore_shard_salt (uint32_t depth)
{
  return depth < MAX_DEALS && owned[depth].count > 1
             ? (uint64_t)owned[depth].first << 32 | owned[depth].count
             : 0;
}
