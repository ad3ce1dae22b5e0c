/* Images: copies of what the interpreter holds for the program outside areas.

   An image is a list of entries, and a root of the heap graph while it has
   any.  The word of an entry is hashed, or followed if it is a pointer, and
   its note is only kept.  For a register in slot 3 that holds P:

       struct explore_pen pen = explore_open (image);
       explore_put (&pen, place of slot 3, P, the area of P);
       explore_close (&pen);

   Each save or hash writes the images afresh, and only entries that differ go
   to the journal.  A restore undoes those, and then reads the images.  */

#ifndef MEMCHECK_EXPLORE_IMAGES_H
#define MEMCHECK_EXPLORE_IMAGES_H

#include "records.h"
#include "scan.h"

struct explore_entry
{
  /* Rises from entry to entry, and has one meaning in an image.  */
  uint64_t place;
  uint64_t word;
  uint64_t note;
};

struct explore_image
{
  /* Has no chunk.  */
  struct mc_mirror_node node;
  MC_ARRAY (struct explore_entry) entries;
  /* Together they tell it from all other images.  */
  uint32_t owner;
  uint32_t rank;
  /* If not null, an undo lowers this to RANK.  */
  uint32_t *lowest_undone;
  struct explore_image *previous;
};

struct explore_image *explore_image_new (uint32_t owner, uint32_t rank,
                                         uint32_t *lowest_undone);

struct explore_pen
{
  struct explore_image *image;
  size_t count;
};

static inline struct explore_pen
explore_open (struct explore_image *image)
{
  return (struct explore_pen){ image, 0 };
}

void explore_image_change (struct explore_image *image, size_t index,
                           uint64_t place, uint64_t word, uint64_t note);
void explore_image_cut (struct explore_image *image, size_t count);

/* An entry of zeros is left out.  */
static inline void
explore_put (struct explore_pen *pen, uint64_t place, uint64_t word,
             uint64_t note)
{
  if (!(word | note))
    return;
  size_t index = pen->count++;
  const struct explore_entry *old = pen->image->entries.items;
  if (index == pen->image->entries.count || old[index].place != place
      || old[index].word != word || old[index].note != note)
    explore_image_change (pen->image, index, place, word, note);
}

static inline void
explore_close (const struct explore_pen *pen)
{
  if (pen->count != pen->image->entries.count)
    explore_image_cut (pen->image, pen->count);
}

#define EXPLORE_FOR_EACH_ENTRY(entry, image) \
  for (const struct explore_entry *entry = (image)->entries.items, \
                                  *end_ = entry + (image)->entries.count; \
       entry != end_; entry++)

/* For the graph.  */
mc_hash explore_image_read (const struct explore_image *image);

/* Each gives the start of the record that ends before END.  */
uint64_t *explore_images_undo (uint64_t *end);
uint64_t *explore_images_skip (uint64_t *end);

/* The newest image, which leads to all others.  */
extern struct explore_image *explore_images;

#endif
