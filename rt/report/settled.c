/* The keys of errors, and a set-associative cache of their fates.  */

#include "settled.h"

#include <string.h>
#include <unwind.h>

#include "guest.h"
#include "seen.h"

enum
{
  BUCKET_BITS = 11,
  WAYS = 4,
  FATE_MASK = 3,
  MAX_KEYED_FRAMES = 256
};

/* Each is a key with its fate in the low bits, or 0.  */
static uint64_t entries[1 << BUCKET_BITS][WAYS];

static uint64_t seed = MC_SEEN_SEED;

static uint64_t
mix_number (uint64_t key, uint64_t number)
{
  return mc_seen_mix (key, &number, sizeof number);
}

static uint64_t
mix_text (uint64_t key, const char *text)
{
  return mc_seen_mix (key, text, strlen (text));
}

static uint64_t
mix_place (uint64_t key, const struct mc_place *place)
{
  key = mix_text (key, place->file);
  return mix_number (mix_number (key, place->line), place->column);
}

void
mc_keys_renew (void)
{
  seed = mix_number (seed, 1);
}

uint64_t
mc_key_of_cause (const struct mc_report *report)
{
  uint64_t key = mix_number (seed, report->kind);
  if (report->clause)
    key = mix_place (key, &report->clause->place);
  key = mix_number (key, (uintptr_t)report->site);
  key = mix_number (key, report->trace);
  for (unsigned i = 0; i < report->note_count; i++)
    key = mix_number (key, report->notes[i].trace);
  return report->kind == MC_LEAK ? mix_text (key, report->text) : key;
}

unsigned
mc_depth_of_cause (const struct mc_report *report)
{
  if (report->trace && !report->site)
    return UINT_MAX;
  return report->site || report->clause;
}

struct walk
{
  uint64_t key;
  unsigned depth;
};

static _Unwind_Reason_Code
mix_frame (struct _Unwind_Context *context, void *data)
{
  struct walk *walk = data;
  walk->key = mix_number (walk->key, _Unwind_GetIP (context));
  return ++walk->depth < MAX_KEYED_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* Frame pointers would be quicker, but they skip the caller of a leaf.  */
uint64_t
mc_key_of_stack (uint64_t key)
{
  if (mc_guest)
    return mix_number (key, mc_guest->capture_trace (NULL));
  struct walk walk = { key, 0 };
  _Unwind_Backtrace (mix_frame, &walk);
  return walk.key;
}

unsigned
mc_depth_of_stack (void)
{
  /* The runtime's own frames are among those of the machine.  */
  if (!mc_guest)
    return MAX_KEYED_FRAMES / 2;
  return mc_traces_are_crowded () ? 1 : MC_MAX_TRACE_DEPTH;
}

uint64_t
mc_key_of_place (const struct mc_diagnostic *diagnostic)
{
  const struct mc_message *error = &diagnostic->messages[0];
  uint64_t key = mix_text (seed, diagnostic->tag);
  if (error->place.file)
    return mix_place (key, &error->place);
  for (unsigned i = 0; i < error->backtrace.count; i++)
    key = mix_number (key, error->backtrace.frames[i].offset);
  return key;
}

static uint64_t *
bucket_of (uint64_t key)
{
  return entries[key * MC_HASH_MULTIPLIER >> (64 - BUCKET_BITS)];
}

/* The top bit keeps an entry from looking like a pointer to a leak.  */
static uint64_t
entry_of (uint64_t key)
{
  return (key | UINT64_C (1) << 63) & ~(uint64_t)FATE_MASK;
}

enum mc_fate
mc_settled_find (uint64_t key)
{
  const uint64_t *bucket = bucket_of (key);
  for (unsigned i = 0; i < WAYS; i++)
    {
      uint64_t entry = __atomic_load_n (&bucket[i], __ATOMIC_RELAXED);
      if (entry && entry_of (entry) == entry_of (key))
        return entry & FATE_MASK;
    }
  return MC_FATE_OPEN;
}

void
mc_settled_add (uint64_t key, enum mc_fate fate)
{
  uint64_t *bucket = bucket_of (key), entry = entry_of (key) | fate;
  for (unsigned i = 0; i < WAYS && entry; i++)
    entry = __atomic_exchange_n (&bucket[i], entry, __ATOMIC_RELAXED);
}
