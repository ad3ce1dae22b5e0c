/* Opaque values and pointers, each stored once and known by a number.

       uint32_t number = mc_values_intern (&values, pool, &value);
       mc_values_at (&values, number)->value.size == value.size
       mc_values_release (&values, pool, number);  */

#ifndef MEMCHECK_STATE_VALUES_H
#define MEMCHECK_STATE_VALUES_H

#include "hash.h"
#include "include/memcheck/state.h"
#include "pool.h"

#define MC_MAX_VALUES ((uint32_t)1 << 30)

struct mc_value
{
  /* Of its kind, its size and the client's hash: all but where it points.  */
  mc_hash hash;
  struct memcheck_value value;
  size_t references;
  /* Of all of it.  */
  uint32_t key;
  /* The next in its bucket.  */
  uint32_t next;
  _Alignas(16) char data[];
};

union mc_value_entry
{
  struct mc_value *value;
  uint32_t next_free;
};

/* Zero at the start.  No value has the number 0.  */
struct mc_values
{
  MC_ARRAY (union mc_value_entry) entries;
  /* As many as a power of two.  */
  MC_ARRAY (uint32_t) buckets;
  uint32_t first_free;
  size_t count;
};

static inline struct mc_value *
mc_values_at (const struct mc_values *values, uint32_t number)
{
  return values->entries.items[number - 1].value;
}

/* A new reference to the value that equals VALUE, or 0 if memory is short.  */
uint32_t mc_values_intern (struct mc_values *values, struct mc_pool *pool,
                           const struct memcheck_value *value);
void mc_values_release (struct mc_values *values, struct mc_pool *pool,
                        uint32_t number);

/* All have been released.  */
void mc_values_finish (struct mc_values *values, struct mc_pool *pool);

#endif
