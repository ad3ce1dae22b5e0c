/* What the parts of a state share: the journal and the heap graph.

   The last word of a record is an aligned address plus its kind.  When a saved
   state's heap block is freed:

       explore_record (0, (uintptr_t) chunk, EXPLORE_ENDED);  */

#ifndef MEMCHECK_EXPLORE_RECORDS_H
#define MEMCHECK_EXPLORE_RECORDS_H

#include "mirror.h"
#include "state.h"
#include "state/journal.h"

enum explore_record
{
  /* These belong to areas.c.  */
  EXPLORE_LINE,
  EXPLORE_UNSET,
  EXPLORE_PARTIAL,
  EXPLORE_BEGUN,
  EXPLORE_ENDED,
  /* And these to images.c.  */
  EXPLORE_ENTRY,
  EXPLORE_COUNT
};

#define EXPLORE_KIND_MASK 7

extern struct explore_settings explore_settings;
extern struct mc_mirror explore_mirror;
extern struct mc_journal explore_journal;

/* For arrays that only grow.  Leak checks do not read it, so what the program
   once held does not hide a leak.  */
extern struct mc_pool explore_pool;

#define EXPLORE_RESERVE(array, total) \
  (MC_ARRAY_RESERVE (&explore_pool, array, total) ? (void)0 \
                                                  : mc_mirror_exhausted ())

static inline bool
explore_is_recording (void)
{
  return explore_journal.marks.count;
}

/* Add a record, and give the COUNT words before its last.  */
static inline uint64_t *
explore_record (size_t count, uint64_t subject, enum explore_record kind)
{
  if (!mc_journal_reserve (&explore_journal, &explore_pool, count + 1))
    mc_mirror_exhausted ();
  uint64_t *record = mc_journal_add (&explore_journal, count + 1);
  record[count] = subject + kind;
  return record;
}

static inline enum explore_record
explore_kind (const uint64_t *end)
{
  return end[-1] & EXPLORE_KIND_MASK;
}

static inline uint64_t
explore_subject (const uint64_t *end)
{
  return end[-1] & ~(uint64_t)EXPLORE_KIND_MASK;
}

#endif
