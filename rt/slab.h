/* Slabs: runs of up to 64 equal slots in the arena, with a chunk for each.
   A large slot is a slab of its own.  Slots and chunks stay paired for good,
   and only pages are given back.

   A slot goes round, and its state is kept outside it:

       available  --take-->  held by a thread  --malloc-->  live
           ^                                                  |
           +-- a scan finds no pointer --  quarantined  <--free

   For `malloc (24)' the class is 1, the slot has 32 bytes, and its chunk is
   slab->chunks[N] for the lowest bit N that the thread holds.  */

#ifndef MEMCHECK_SLAB_H
#define MEMCHECK_SLAB_H

#include "space.h"

/* Classes step by a granule up to here, and then eight to a doubling.  */
#define MC_LINEAR_BITS 8
#define MC_STEP_BITS 3
#define MC_STEPS (1 << MC_STEP_BITS)
#define MC_LINEAR_CLASSES (1 << (MC_LINEAR_BITS - MC_GRANULE_BITS))
#define MC_CLASSES_BELOW(bits) \
  (MC_LINEAR_CLASSES + MC_STEPS * ((bits)-MC_LINEAR_BITS))

#define MC_SMALL_BITS 15
#define MC_MAX_SMALL_SLOT ((size_t)1 << MC_SMALL_BITS)
#define MC_SMALL_CLASSES MC_CLASSES_BELOW (MC_SMALL_BITS)

#define MC_SLOT_BITS 41
#define MC_MAX_SLOT ((size_t)1 << MC_SLOT_BITS)
#define MC_CLASSES MC_CLASSES_BELOW (MC_SLOT_BITS)

#define MC_ARENA_SIZE ((size_t)8 << 40)

/* The bits of a heap chunk's flags that chunk.h leaves free.  */
enum mc_slot_flag
{
  MC_SLOT_QUARANTINED = 16,
  /* The slot may hold other bytes than 0.  */
  MC_SLOT_DIRTY = 32,
  /* The block was aligned to a page, as if for mprotect.  */
  MC_SLOT_PAGED = 64
};

struct mc_slab
{
  struct mc_chunk *chunks;
  /* A bit for each available slot.  If there is one, the slab is on a list
     for its class.  */
  uint64_t available;
  struct mc_slab *next;
  /* For the scan under way: the slots that were in quarantine at its start. */
  uint64_t candidates;
  uint16_t size_class;
  uint8_t count;
  /* Whose lists it goes on: see slab.c.  */
  uint8_t home;
  /* The scans since a slot was last taken, while all were available.  */
  uint8_t idle_scans;
  bool has_pages;
};

/* Slots of one slab that a thread may hand out with no lock.  */
struct mc_slots
{
  uint64_t bits;
  struct mc_slab *slab;
};

/* All blocks lie within MC_ARENA_SIZE bytes of this, and none at it.  */
extern MC_HIDDEN uintptr_t mc_arena;

/* The class of the least slot that is greater than SIZE < MC_MAX_SLOT.  */
static inline unsigned
mc_class_above (size_t size)
{
  if (size < 1 << MC_LINEAR_BITS)
    return size >> MC_GRANULE_BITS;
  unsigned bits = 63 - __builtin_clzl (size);
  return MC_CLASSES_BELOW (bits) + (size >> (bits - MC_STEP_BITS)) % MC_STEPS;
}

/* A slot is aligned to the greatest power of two that divides its size.  */
static inline size_t
mc_slot_size (unsigned size_class)
{
  if (size_class < MC_LINEAR_CLASSES)
    return (size_t)(size_class + 1) << MC_GRANULE_BITS;
  unsigned step = size_class - MC_LINEAR_CLASSES;
  return (size_t)(MC_STEPS + 1 + step % MC_STEPS)
         << (step / MC_STEPS + MC_LINEAR_BITS - MC_STEP_BITS);
}

static inline size_t
mc_slab_size (const struct mc_slab *slab)
{
  return slab->count * mc_slot_size (slab->size_class);
}

static inline uint64_t
mc_slab_all (const struct mc_slab *slab)
{
  return UINT64_MAX >> (64 - slab->count);
}

/* Drop the lowest of *BITS, and give its chunk.  */
static inline struct mc_chunk *
mc_slab_pop (const struct mc_slab *slab, uint64_t *bits)
{
  struct mc_chunk *chunk = &slab->chunks[__builtin_ctzl (*bits)];
  *bits &= *bits - 1;
  return chunk;
}

/* The slots that are not available: all that can be live or quarantined.  */
static inline uint64_t
mc_slab_busy (const struct mc_slab *slab)
{
  return mc_slab_all (slab)
         & ~__atomic_load_n (&slab->available, __ATOMIC_RELAXED);
}

void mc_slabs_start (void);

/* Whether ADDRESS lies in a part of the arena that has never had a slot.  */
bool mc_arena_is_vacant (uintptr_t address);

/* Ask for huge pages once small slots take more than FROM bytes.  */
void mc_slabs_use_huge_pages (size_t from);

/* The available slots of some slab, or no bits if the class has none.  A slab
   that the calling thread had before comes first.  */
struct mc_slots mc_slab_take (unsigned size_class);

/* The slots of a new slab, or no bits if the arena is full.  */
struct mc_slots mc_slab_create (unsigned size_class);

/* Memory in the arena for slots that are no part of the heap, but whose chunks
   scans mark, or null.  */
void *mc_arena_take (size_t size, size_t alignment);

/* Make SLOTS available.  */
void mc_slab_give (struct mc_slots slots);

/* Give back the pages of SLAB, if all its slots are still available.  */
void mc_slab_trim (struct mc_slab *slab);

/* Give back the pages of a large slot, which no other thread can take.  */
void mc_slot_trim (struct mc_chunk *chunk);

/* The size of the slabs that were needed again after mc_slab_trim.  */
size_t mc_slabs_refaulted (void);

/* The slabs so far.  Needs no lock.  */
struct mc_slab *mc_slabs (size_t *count);

/* Keeps other threads from taking, giving and creating.  */
void mc_slabs_lock (void);
void mc_slabs_unlock (void);

#endif
