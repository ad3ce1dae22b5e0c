/* The stack of saved states, as deltas.

   Before a client first changes a place, it adds a record of what was there.
   Records are words that only the client understands, and are read from their
   last one.  A mark is where the journal ended when a state was saved:

       words    [old a][old b] [old a] [old c][born d]
       marks   ^              ^       ^

   So a backtrack undoes the records above the last mark, and a pop drops that
   mark, which joins two deltas.  With no mark, nothing is recorded.  */

#ifndef MEMCHECK_STATE_JOURNAL_H
#define MEMCHECK_STATE_JOURNAL_H

#include <stdint.h>

#include "pool.h"

/* Zero at the start.  */
struct mc_journal
{
  MC_ARRAY (uint64_t) words;
  MC_ARRAY (size_t) marks;
};

/* Deal with the record that ends before END, and give its start.  */
typedef uint64_t *mc_record_reader (void *data, uint64_t *end);

/* Make room for COUNT more words.  False if memory is short.  */
static inline bool
mc_journal_reserve (struct mc_journal *journal, struct mc_pool *pool,
                    size_t count)
{
  return MC_ARRAY_RESERVE (pool, journal->words, journal->words.count + count);
}

/* COUNT words of that room.  */
static inline uint64_t *
mc_journal_add (struct mc_journal *journal, size_t count)
{
  journal->words.count += count;
  return journal->words.items + journal->words.count - count;
}

/* Make room for one more mark.  */
static inline bool
mc_journal_reserve_mark (struct mc_journal *journal, struct mc_pool *pool)
{
  return MC_ARRAY_RESERVE (pool, journal->marks, journal->marks.count + 1);
}

static inline void
mc_journal_push (struct mc_journal *journal)
{
  journal->marks.items[journal->marks.count++] = journal->words.count;
}

/* Whether the last delta is empty.  Needs a mark.  */
static inline bool
mc_journal_is_at_mark (const struct mc_journal *journal)
{
  return journal->words.count
         == journal->marks.items[journal->marks.count - 1];
}

MC_INLINE void
mc_journal_shorten (struct mc_journal *journal, size_t count,
                    mc_record_reader *reader, void *data)
{
  uint64_t *words = journal->words.items;
  while (journal->words.count > count)
    journal->words.count = reader (data, words + journal->words.count) - words;
}

/* These need a mark.  */
MC_INLINE void
mc_journal_backtrack (struct mc_journal *journal, mc_record_reader *undo,
                      void *data)
{
  mc_journal_shorten (journal, journal->marks.items[journal->marks.count - 1],
                      undo, data);
}

/* After the last mark, DISCARD frees what the records hold.  */
MC_INLINE void
mc_journal_pop (struct mc_journal *journal, mc_record_reader *discard,
                void *data)
{
  if (--journal->marks.count == 0)
    mc_journal_shorten (journal, 0, discard, data);
}

static inline void
mc_journal_finish (struct mc_journal *journal, struct mc_pool *pool)
{
  MC_ARRAY_FINISH (pool, journal->words);
  MC_ARRAY_FINISH (pool, journal->marks);
}

#endif
