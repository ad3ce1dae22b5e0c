/* Saving, restoring and hashing, and the areas that nothing reaches.  */

#include "state.h"

#include <errno.h>
#include <sys/mman.h>

#include "areas.h"
#include "heap.h"
#include "images.h"
#include "threads.h"
#include "vm/areas.h"

/* Room costs nothing until it is used, and spares copies and page faults.  */
#define JOURNAL_ROOM ((size_t)4 << 30)
#define HUGE_PAGES_FROM ((size_t)1 << 20)

struct explore_settings explore_settings;
struct mc_mirror explore_mirror;
struct mc_journal explore_journal;
struct mc_pool explore_pool;

/* For each saved state.  */
static MC_ARRAY (struct explore_turn) turns;

/* The blocks that were found to be held only from outside the state, as by
   tsearch or a mapping.  This root keeps them in the hash.  */
static struct explore_image *held;
static MC_ARRAY (struct mc_mirror_node *) suspects;

static void *
grow_array (void *data, void *block, size_t old_size, size_t new_size)
{
  (void)data;
  char *grown = vm_allocate (1, new_size);
  /* In steps, so that the two never take much more memory than one.  */
  const size_t step = (size_t)1 << 20;
  for (size_t at = 0; at < old_size; at += step)
    {
      size_t size = old_size - at < step ? old_size - at : step;
      memcpy (grown + at, (char *)block + at, size);
      if (size == step)
        mc_space_release ((uintptr_t)block + at, size);
    }
  return grown;
}

static mc_hash
read_line (struct mc_graph *graph, struct mc_node *node, size_t index)
{
  return ((struct mc_mirror_node *)node)->chunk
             ? mc_mirror_read (graph, node, index)
             : explore_image_read ((struct explore_image *)node);
}

static inline bool
is_of_image (const uint64_t *end)
{
  return explore_kind (end) >= EXPLORE_ENTRY;
}

/* A dead area that a saved state points to must not be reused.  */
static void
scan_saved_states (struct mc_scan *scan)
{
  uint64_t *words = explore_journal.words.items;
  for (uint64_t *end = words + explore_journal.words.count; end != words;)
    if (is_of_image (end))
      {
        uint64_t *record = explore_images_skip (end);
        mc_scan_readable (scan, (uintptr_t)record, (uintptr_t)end);
        end = record;
      }
    else
      end = explore_areas_scan (scan, end);
  scan->work += explore_journal.words.count * sizeof *words;

  for (struct explore_image *image = explore_images; image;
       image = image->previous)
    mc_scan_readable (
        scan, (uintptr_t)image->entries.items,
        (uintptr_t)(image->entries.items + image->entries.count));
}

void
explore_start (struct explore_settings settings)
{
  explore_settings = settings;
  explore_pool.resize = grow_array;
  EXPLORE_RESERVE (explore_journal.words, JOURNAL_ROOM / sizeof (uint64_t));
  madvise ((char *)explore_journal.words.items + HUGE_PAGES_FROM,
           JOURNAL_ROOM - HUGE_PAGES_FROM, MADV_HUGEPAGE);
  /* Saved states keep blocks from reuse, so the heap is likely to grow.  */
  mc_slabs_use_huge_pages (HUGE_PAGES_FROM);
  mc_mirror_start (&explore_mirror, false);
  explore_mirror.graph.read = read_line;
  held = explore_image_new (0, INT32_MAX, NULL);
  vm_scan_saved_states = scan_saved_states;
  explore_areas_start ();
}

void
explore_save (void)
{
  size_t count = explore_saved_count ();
  EXPLORE_RESERVE (turns, count + 1);
  EXPLORE_RESERVE (explore_journal.marks, count + 1);
  turns.items[count] = explore_threads_save ();
  explore_areas_keep ();
  mc_journal_push (&explore_journal);
}

static uint64_t *
undo (void *data, uint64_t *end)
{
  (void)data;
  return is_of_image (end) ? explore_images_undo (end)
                           : explore_areas_undo (end);
}

void
explore_restore (void)
{
  explore_threads_leave ();
  explore_areas_unmake ();
  mc_journal_backtrack (&explore_journal, undo, NULL);
  explore_threads_restore (turns.items[explore_saved_count () - 1]);
}

static uint64_t *
discard (void *data, uint64_t *end)
{
  (void)data;
  return is_of_image (end) ? explore_images_skip (end)
                           : explore_areas_discard (end);
}

void
explore_drop (void)
{
  mc_journal_pop (&explore_journal, discard, NULL);
}

size_t
explore_saved_count (void)
{
  return explore_journal.marks.count;
}

static void
confirm_leak (const struct mc_chunk *block)
{
  struct mc_mirror_node *node = mc_mirror_find (&explore_mirror, block);
  if (node)
    node->is_leaked = true;
}

/* The graph knows only the state, so the leak check has the last word.  */
static __attribute__ ((cold, noinline)) void
judge_suspects (void)
{
  mc_visit_leaks (confirm_leak);
  for (size_t i = 0; i < suspects.count; i++)
    {
      const struct mc_mirror_node *node = suspects.items[i];
      size_t count = held->entries.count;
      if (!node->is_leaked)
        explore_image_change (held, count, count, node->chunk->start, 0);
      else if (explore_settings.leaked)
        explore_settings.leaked (node->chunk);
    }
  suspects.count = 0;
  mc_mirror_update (&explore_mirror);
}

static inline void
forget_freed_held (void)
{
  struct explore_pen pen = explore_open (held);
  EXPLORE_FOR_EACH_ENTRY (entry, held)
    if (mc_chunk_is_live (mc_chunk_find (entry->word)))
      explore_put (&pen, pen.count, entry->word, 0);
  explore_close (&pen);
}

static inline void
take_lost_areas (void)
{
  for (struct mc_node *lost;
       (lost = mc_graph_take_lost (&explore_mirror.graph));)
    {
      struct mc_mirror_node *node = (struct mc_mirror_node *)lost;
      if (!mc_chunk_is_live (node->chunk)
          || node->chunk->flags & MC_CHUNK_FOREIGN)
        {
          if (!lost->in)
            mc_mirror_remove (&explore_mirror, node);
        }
      else if (node->chunk->kind == MC_CHUNK_HEAP && !node->is_leaked)
        {
          EXPLORE_RESERVE (suspects, suspects.count + 1);
          suspects.items[suspects.count++] = node;
        }
    }
}

bool
explore_holds_blocks (void)
{
  return held->entries.count;
}

static bool
check_node (struct mc_node *node, mc_hash *hash)
{
  bool is_sound = mc_graph_check (node, hash);
  mc_graph_touch_all (&explore_mirror.graph, node);
  return is_sound;
}

static __attribute__ ((cold, noinline)) void
check_hash (void)
{
  mc_hash hash = 0;
  bool is_sound = true;
  for (size_t i = 0; i < explore_mirror.nodes.capacity; i++)
    if (explore_mirror.nodes.items[i])
      is_sound &= check_node (&explore_mirror.nodes.items[i]->node, &hash);
  for (struct explore_image *image = explore_images; image;
       image = image->previous)
    if (image->entries.count)
      is_sound &= check_node (&image->node.node, &hash);
  if (!is_sound || hash != explore_mirror.graph.hash
      || hash != mc_mirror_update (&explore_mirror))
    mc_fatal ("the hash of the program's state is out of date");
}

mc_hash
explore_hash (void)
{
  explore_threads_save ();
  explore_areas_keep ();
  forget_freed_held ();
  mc_mirror_update (&explore_mirror);
  take_lost_areas ();
  if (suspects.count)
    {
      int saved_errno = errno;
      judge_suspects ();
      errno = saved_errno;
    }
  if (explore_settings.checks_itself)
    check_hash ();
  return explore_mirror.graph.hash;
}
