/* FNV-1a, and a table with linear probing that is at most half full.  */

#include "seen.h"

#include <sys/mman.h>

enum
{
  FIRST_CAPACITY = 512
};

/* 0 marks a free slot.  */
static uint64_t *keys;
static size_t capacity;
static size_t count;

uint64_t
mc_seen_mix (uint64_t key, const void *bytes, size_t size)
{
  for (size_t i = 0; i < size; i++)
    key = (key ^ ((const uint8_t *)bytes)[i]) * UINT64_C (0x100000001b3);
  return key;
}

static uint64_t *
slot_for (uint64_t key)
{
  size_t i = key & (capacity - 1);
  while (keys[i] && keys[i] != key)
    i = (i + 1) & (capacity - 1);
  return &keys[i];
}

static bool
grow (void)
{
  uint64_t *old_keys = keys;
  size_t old_capacity = capacity;
  size_t wanted = capacity ? 2 * capacity : FIRST_CAPACITY;
  void *memory = mmap (NULL, wanted * sizeof *keys, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    return false;
  keys = memory;
  capacity = wanted;
  for (size_t i = 0; i < old_capacity; i++)
    if (old_keys[i])
      *slot_for (old_keys[i]) = old_keys[i];
  if (old_keys)
    munmap (old_keys, old_capacity * sizeof *keys);
  return true;
}

bool
mc_seen_add (uint64_t key)
{
  /* The top bit also keeps a key from looking like a pointer to a leak.  */
  key |= UINT64_C (1) << 63;
  if (capacity && *slot_for (key))
    return false;
  if (2 * count < capacity || grow ())
    {
      *slot_for (key) = key;
      count++;
    }
  return true;
}
