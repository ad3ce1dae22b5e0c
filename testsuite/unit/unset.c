/* The state of bytes and bits, against a model with a shadow for each byte. */

#include <pthread.h>
#include <sys/mman.h>

#include "checked-code.h"
#include "expose.h"
#include "masks.h"

enum
{
  SIZE = 200,
  AREAS = 3,
  STEPS = 150000
};

/* The last area is a direct local.  */
static uint8_t *areas[AREAS];
static uint8_t model[AREAS][SIZE];

/* A range of an area.  */
struct place
{
  uint8_t *bytes;
  uint8_t *shadow;
  bool is_direct;
  struct mc_chunk *chunk;
};

static struct place
pick_place (size_t size)
{
  size_t area = pick (AREAS), offset = pick (SIZE - size + 1);
  bool is_direct = area == AREAS - 1;
  return (struct place){ areas[area] + offset, model[area] + offset, is_direct,
                         is_direct ? NULL : chunk_at (areas[area]) };
}

static uint8_t
pick_byte (void)
{
  return pick (2) ? MC_FILL : pick (256);
}

static void
renew (size_t area)
{
  bool is_unset = pick (2);
  if (area == AREAS - 1)
    __memcheck_fresh (areas[area], SIZE);
  else
    mc_unset_fresh (chunk_at (areas[area]), is_unset);
  memset (model[area], is_unset || area == AREAS - 1 ? 0xff : 0, SIZE);
}

static void
store_scalar (void)
{
  size_t size = 1 << pick (4);
  struct place place = pick_place (size);
  uint64_t value = 0, shadow = 0;
  for (size_t i = 0; i < 8; i++)
    {
      value = value << 8 | pick_byte ();
      shadow = shadow << 8 | (pick (3) ? pick (2) * 0x0f : 0xff);
    }
  uint64_t stored = mc_scalar_store (place.chunk, (uintptr_t)place.bytes, size,
                                     value, shadow);
  memcpy (place.bytes, &stored, size);
  for (size_t i = 0; i < size; i++, value >>= 8, shadow >>= 8)
    {
      place.shadow[i] = (uint8_t)shadow == 0xff ? 0xff : 0;
      EXPECT (place.bytes[i] == (place.shadow[i] ? MC_FILL : (uint8_t)value));
    }
}

static void
store_range (void)
{
  size_t size = pick (8) ? pick (65) : SIZE;
  struct place place = pick_place (size);
  uint64_t shadow = size <= 64 && pick (2) ? pick (1 << 30) << pick (35) : 0;
  for (size_t i = 0; i < size; i++)
    {
      place.bytes[i] = pick_byte ();
      place.shadow[i] = i < 64 && shadow >> i & 1 ? 0xff : 0;
    }
  if (shadow)
    __memcheck_store_wide (place.bytes, size, place.is_direct, shadow);
  else
    __memcheck_mark_set (place.bytes, size, place.is_direct);
}

static void
store_field (void)
{
  unsigned first = pick (8), width = 1 + pick (pick (2) ? 8 : 64);
  struct place place = pick_place (9);
  uint64_t shadow = pick (4) ? 0 : pick (2) ? UINT64_MAX : pick (256);
  uint64_t value = pick (2) ? MC_FILL_WORD >> first : pick (1 << 30) << 8;
  uint64_t stored = __memcheck_store_bits (place.bytes, first, width,
                                           place.is_direct, shadow, value);
  EXPECT (((stored ^ value) & ~shadow) == 0);
  for (unsigned i = 0; i < width; i++)
    {
      unsigned at = (first + i) / 8, bit = 1 << (first + i) % 8;
      place.bytes[at] = (place.bytes[at] & ~bit) | (stored >> i & 1 ? bit : 0);
      place.shadow[at]
          = (place.shadow[at] & ~bit) | (shadow >> i & 1 ? bit : 0);
    }
}

static void
copy (void)
{
  size_t size = pick (90);
  struct place to = pick_place (size), from = pick_place (size);
  memmove (to.bytes, from.bytes, size);
  memmove (to.shadow, from.shadow, size);
  __memcheck_copy_state (to.bytes, from.bytes, size,
                         to.is_direct | from.is_direct << 1);
}

static void
pass_by_value (void)
{
  size_t size = 1 + pick (150);
  unsigned position = pick (4) ? pick (20) : MC_RESULT_POSITION;
  struct place to = pick_place (size), from = pick_place (size);
  bool is_sent = pick (4);
  if (is_sent)
    __memcheck_send_state (from.bytes, size, from.is_direct, position);
  memmove (to.bytes, from.bytes, size);
  memmove (to.shadow, from.shadow, size);
  __memcheck_receive_state (to.bytes, size, to.is_direct, position);
  for (size_t i = 0; i < size; i++)
    to.shadow[i] = is_sent && to.shadow[i] == 0xff ? 0xff : 0;
}

static void
compare (void)
{
  struct place place = pick_place (64);
  uint64_t bytes = 0, value, shadow = 0;
  for (size_t i = 0; i < 64; i++)
    {
      bytes |= (uint64_t)(place.shadow[i] == 0xff) << i;
      EXPECT (__memcheck_load_bits (place.bytes + i, 0, 8, place.is_direct)
              == place.shadow[i]);
      if (i < 8 && place.bytes[i] == MC_FILL)
        shadow |= (uint64_t)place.shadow[i] << 8 * i;
    }
  EXPECT (__memcheck_load_wide (place.bytes, 64, place.is_direct) == bytes);
  EXPECT (mc_unset_find (place.chunk, (uintptr_t)place.bytes, 64)
          == (bytes ? (size_t)__builtin_ctzll (bytes) : 64));
  memcpy (&value, place.bytes, sizeof value);
  size_t size = 1 << pick (4);
  EXPECT (mc_scalar_shadow (place.chunk, (uintptr_t)place.bytes, size, value)
          == (shadow & mc_low_bits (8 * size)));
}

static void
test_against_model (void)
{
  /* Placed so that no two bytes share an entry of the side table.  */
  static _Alignas(MC_GRANULE) uint8_t room[2 * MC_PARTIAL_ENTRIES];
  areas[0] = unset_block (SIZE);
  areas[1] = unset_block (SIZE);
  areas[2]
      = room
        + ((uintptr_t)areas[0] + MC_PARTIAL_ENTRIES / 2 + 3 - (uintptr_t)room)
              % MC_PARTIAL_ENTRIES;
  for (size_t area = 0; area < AREAS; area++)
    renew (area);

  static void (*const steps[]) (void)
      = { store_scalar, store_range, store_field, copy, pass_by_value };
  for (unsigned i = 0; i < STEPS; i++)
    {
      if (pick (10) == 0)
        renew (pick (AREAS));
      steps[pick (sizeof steps / sizeof *steps)]();
      compare ();
    }
}

static bool
is_unset (const uint8_t *byte)
{
  return mc_unset_find (chunk_at (byte), (uintptr_t)byte, 1) == 0;
}

/* Slots come round with the bits and entries of their earlier locals.  */
static void
test_small_locals (void)
{
  uintptr_t frame = (uintptr_t)__builtin_frame_address (0);
  uint8_t *source = unset_block (SIZE);
  for (unsigned i = 0; i < STEPS / 10; i++)
    {
      size_t size = pick (2) ? MC_GRANULE : 1 + pick (140);
      struct mc_variable variable = { .size = size };
      bool is_tracked = pick (2);
      uint8_t *local = __memcheck_enter (&variable, frame, is_tracked);
      for (size_t at = 0; at < size; at++)
        EXPECT (__memcheck_load_bits (local + at, 0, 8, 0)
                == 0xffu * is_tracked);

      for (unsigned copies = pick (3); copies; copies--)
        {
          mc_unset_fresh (chunk_at (source), true);
          size_t set = pick (size + 1);
          for (size_t at = 0; at < set; at++)
            source[at] = pick_byte ();
          __memcheck_mark_set (source, set, 0);
          memcpy (local, source, size);
          __memcheck_copy_state (local, source, size, 0);
          for (size_t at = 0; at < size; at++)
            EXPECT (is_unset (local + at) == (at >= set));
        }
      if (pick (8) == 0)
        __memcheck_store_bits (local + pick (size), 0, 1, 0, 0, MC_FILL & 1);
      __memcheck_leave (local);
    }
}

static void
test_masks_between_guards (void)
{
  uint8_t *page = (uint8_t *)mmap (NULL, 3 * MC_PAGE, PROT_NONE,
                                   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                  + MC_PAGE;
  EXPECT (mprotect (page, MC_PAGE, PROT_READ | PROT_WRITE) == 0);
  for (size_t i = 0; i < MC_PAGE; i++)
    page[i] = pick_byte ();
  for (size_t size = 1; size <= MC_MAX_SHORT; size++)
    for (size_t start = 0; start + size <= MC_PAGE; start++)
      {
        uint64_t filled = 0;
        for (size_t i = 0; i < size; i++)
          filled |= (uint64_t)(page[start + i] == MC_FILL) << i;
        EXPECT (mc_filled_bytes ((uintptr_t)page + start, size) == filled);
      }
}

static void
test_what_stays_set (void)
{
  uint8_t *exposed = unset_block (8);
  mc_expose_chunk (chunk_at (exposed));
  mc_unset_mark_unset (chunk_at (exposed), (uintptr_t)exposed, 8);
  EXPECT (!is_unset (exposed));

  uint8_t *huge = unset_block (MC_MAX_FILL + 2);
  huge[MC_MAX_FILL] = MC_FILL;
  EXPECT (is_unset (huge + MC_MAX_FILL - 1) && !is_unset (huge + MC_MAX_FILL));
  uint8_t *pair = unset_block (2);
  __memcheck_copy_state (pair, huge + MC_MAX_FILL - 1, 2, 0);
  EXPECT (is_unset (pair) && !is_unset (pair + 1));

  /* The loser of an entry is set, though it holds MC_FILL.  */
  __memcheck_store_bits (huge, 0, 1, 0, 0, MC_FILL & 1);
  EXPECT (__memcheck_load_bits (huge, 1, 1, 0) == 1);
  __memcheck_store_bits (huge + MC_PARTIAL_ENTRIES, 0, 1, 0, 0, MC_FILL & 1);
  EXPECT (__memcheck_load_bits (huge, 0, 8, 0) == 0);
}

enum
{
  LANES = 4,
  SHARED_SIZE = 1 << 20
};

static void *
fill_lane (void *first)
{
  struct mc_chunk *chunk = chunk_at (first);
  for (size_t i = 0; i < SHARED_SIZE; i += LANES)
    mc_scalar_store (chunk, (uintptr_t)first + i, 1, MC_FILL, 0);
  return NULL;
}

static void
test_neighbouring_threads (void)
{
  uint8_t *block = unset_block (SHARED_SIZE);
  pthread_t threads[LANES];
  for (size_t i = 0; i < LANES; i++)
    EXPECT (pthread_create (&threads[i], NULL, fill_lane, block + i) == 0);
  for (size_t i = 0; i < LANES; i++)
    pthread_join (threads[i], NULL);
  EXPECT (mc_unset_find (chunk_at (block), (uintptr_t)block, SHARED_SIZE)
          == SHARED_SIZE);
}

int
main (void)
{
  mc_options.leaks = false;
  test_against_model ();
  test_small_locals ();
  test_masks_between_guards ();
  test_what_stays_set ();
  test_neighbouring_threads ();
}
