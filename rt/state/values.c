/* The table of values.  */

#include "values.h"

static uint32_t *
bucket_of (const struct mc_values *values, uint32_t key)
{
  return &values->buckets.items[key & (values->buckets.count - 1)];
}

static bool
are_equal (const struct memcheck_value *a, const struct memcheck_value *b)
{
  return a->kind == b->kind && a->size == b->size && a->hash.low == b->hash.low
         && a->hash.high == b->hash.high && a->target.area == b->target.area
         && a->target.offset == b->target.offset
         && a->data_size == b->data_size
         && (!a->data_size || memcmp (a->data, b->data, a->data_size) == 0);
}

static void
insert (struct mc_values *values, uint32_t number)
{
  struct mc_value *value = mc_values_at (values, number);
  uint32_t *bucket = bucket_of (values, value->key);
  value->next = *bucket;
  *bucket = number;
}

/* Double the buckets, and split each between itself and its new twin.  */
static bool
add_buckets (struct mc_values *values, struct mc_pool *pool)
{
  size_t old = values->buckets.count, count = old ? 2 * old : 1;
  if (!MC_ARRAY_RESERVE (pool, values->buckets, count))
    return false;
  uint32_t *buckets = values->buckets.items;
  memset (buckets + old, 0, (count - old) * sizeof *buckets);
  values->buckets.count = count;
  for (size_t i = 0; i < old; i++)
    {
      uint32_t next = buckets[i];
      buckets[i] = 0;
      while (next)
        {
          uint32_t number = next;
          next = mc_values_at (values, number)->next;
          insert (values, number);
        }
    }
  return true;
}

static bool
make_room (struct mc_values *values, struct mc_pool *pool)
{
  return values->count + 1 < MC_MAX_VALUES
         && (values->count < values->buckets.count
             || add_buckets (values, pool))
         && MC_ARRAY_RESERVE (pool, values->entries, values->count + 1);
}

uint32_t
mc_values_intern (struct mc_values *values, struct mc_pool *pool,
                  const struct memcheck_value *given)
{
  struct memcheck_value wanted = *given;
  if (wanted.kind != MEMCHECK_VALUE_POINTER)
    wanted.target = (struct memcheck_pointer){ 0 };
  mc_hash hash
      = mc_hash_mix ((mc_hash)wanted.hash.high << 64 | wanted.hash.low,
                     wanted.kind, wanted.size);
  /* Areas that follow each other in one entry share a bucket, which a search
     then finds in the processor's cache.  */
  uint32_t key
      = mc_hash_mix (hash, (uint32_t)wanted.target.area, wanted.target.offset);

  for (uint32_t number = values->count ? *bucket_of (values, key) : 0; number;)
    {
      struct mc_value *value = mc_values_at (values, number);
      if (value->key == key && are_equal (&value->value, &wanted))
        {
          value->references++;
          return number;
        }
      number = value->next;
    }

  struct mc_value *value
      = make_room (values, pool)
            ? mc_pool_take (pool, sizeof *value + wanted.data_size)
            : NULL;
  if (!value)
    return 0;
  if (wanted.data_size)
    memcpy (value->data, wanted.data, wanted.data_size);
  wanted.data = value->data;
  value->value = wanted;
  value->hash = hash;
  value->key = key;
  value->references = 1;

  uint32_t number = values->first_free;
  if (number)
    values->first_free = values->entries.items[number - 1].next_free;
  else
    number = ++values->entries.count;
  values->entries.items[number - 1].value = value;
  values->count++;
  insert (values, number);
  return number;
}

void
mc_values_release (struct mc_values *values, struct mc_pool *pool,
                   uint32_t number)
{
  struct mc_value *value = mc_values_at (values, number);
  if (--value->references)
    return;
  uint32_t *place = bucket_of (values, value->key);
  while (*place != number)
    place = &mc_values_at (values, *place)->next;
  *place = value->next;
  mc_pool_give (pool, value, sizeof *value + value->value.data_size);
  values->entries.items[number - 1].next_free = values->first_free;
  values->first_free = number;
  values->count--;
}

void
mc_values_finish (struct mc_values *values, struct mc_pool *pool)
{
  MC_ARRAY_FINISH (pool, values->entries);
  MC_ARRAY_FINISH (pool, values->buckets);
}
