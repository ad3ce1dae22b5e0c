/* The record of an entry holds the entry and its index, and that of a count
   holds the count.  */

#include "images.h"

#include "vm/host.h"

#define ENTRY_WORDS (sizeof (struct explore_entry) / sizeof (uint64_t))

struct explore_image *explore_images;

struct explore_image *
explore_image_new (uint32_t owner, uint32_t rank, uint32_t *lowest_undone)
{
  struct explore_image *image = vm_allocate (1, sizeof *image);
  image->owner = owner;
  image->rank = rank;
  image->lowest_undone = lowest_undone;
  image->previous = explore_images;
  return explore_images = image;
}

static void
set_count (struct explore_image *image, size_t count)
{
  struct mc_graph *graph = &explore_mirror.graph;
  struct mc_node *node = &image->node.node;
  if (!count)
    mc_graph_remove (graph, node);
  else if (image->entries.count)
    mc_graph_touch_all (graph, node);
  else
    {
      *node = (struct mc_node){ 0 };
      mc_graph_add (graph, node);
      mc_graph_reset (graph, node, 1, 0);
      mc_graph_root (graph, node, mc_hash_mix (1, image->owner, image->rank),
                     image->rank);
    }
  image->entries.count = count;
}

static void
record_entry (struct explore_image *image, size_t index)
{
  uint64_t *record
      = explore_record (ENTRY_WORDS + 1, (uintptr_t)image, EXPLORE_ENTRY);
  memcpy (record, &image->entries.items[index], sizeof *image->entries.items);
  record[ENTRY_WORDS] = index;
}

/* Entries that come one after the other share a record of the count.  */
static void
record_count (struct explore_image *image)
{
  const struct mc_journal *journal = &explore_journal;
  size_t length = journal->words.count;
  if (mc_journal_is_at_mark (journal)
      || journal->words.items[length - 1] != (uintptr_t)image + EXPLORE_COUNT)
    *explore_record (1, (uintptr_t)image, EXPLORE_COUNT)
        = image->entries.count;
}

void
explore_image_change (struct explore_image *image, size_t index,
                      uint64_t place, uint64_t word, uint64_t note)
{
  if (index < image->entries.count)
    {
      if (explore_is_recording ())
        record_entry (image, index);
      mc_graph_touch_all (&explore_mirror.graph, &image->node.node);
    }
  else
    {
      if (explore_is_recording ())
        record_count (image);
      EXPLORE_RESERVE (image->entries, index + 1);
      set_count (image, index + 1);
    }
  image->entries.items[index] = (struct explore_entry){ place, word, note };
}

void
explore_image_cut (struct explore_image *image, size_t count)
{
  if (explore_is_recording ())
    {
      for (size_t index = count; index < image->entries.count; index++)
        record_entry (image, index);
      record_count (image);
    }
  set_count (image, count);
}

mc_hash
explore_image_read (const struct explore_image *image)
{
  mc_hash hash = 0;
  EXPLORE_FOR_EACH_ENTRY (entry, image)
    if (entry->word
        && !mc_mirror_link (&explore_mirror, entry->place, entry->word))
      hash += mc_hash_mix (0, entry->place, entry->word);
  return hash;
}

uint64_t *
explore_images_skip (uint64_t *end)
{
  return end - 2 - (explore_kind (end) == EXPLORE_ENTRY ? ENTRY_WORDS : 0);
}

uint64_t *
explore_images_undo (uint64_t *end)
{
  struct explore_image *image = (struct explore_image *)explore_subject (end);
  uint64_t *record = explore_images_skip (end);
  if (explore_kind (end) == EXPLORE_COUNT)
    set_count (image, *record);
  else
    {
      memcpy (&image->entries.items[record[ENTRY_WORDS]], record,
              sizeof *image->entries.items);
      mc_graph_touch_all (&explore_mirror.graph, &image->node.node);
    }
  if (image->lowest_undone && image->rank < *image->lowest_undone)
    *image->lowest_undone = image->rank;
  return record;
}
