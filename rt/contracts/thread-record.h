/* All that a thread keeps for its annotations, in memory that scans do not
   read.  So it is never a leak, and never hides one.

       MC_HOLD_THREAD (thread);
       void *bytes = mc_piece_take (thread, &activation->pieces, size);

   Each piece lies in one list, and ends with it.  Between two clauses the
   whole state is ACTIVATIONS, with what those own: it is empty while no
   function with \old, \at or `assigns' is running.  */

#ifndef MEMCHECK_CONTRACTS_THREAD_RECORD_H
#define MEMCHECK_CONTRACTS_THREAD_RECORD_H

#include "contracts/abi.h"
#include "report/report.h"

#define MC_PIECE_CLASSES MC_ADDRESS_BITS

struct mc_piece
{
  struct mc_piece *next;
  size_t size_log2;
  _Alignas(max_align_t) char bytes[];
};

/* From keys that are not 0 to words.  All zero is an empty one.  */
struct mc_table
{
  struct mc_piece *pieces;
  struct mc_table_entry *entries;
  size_t capacity;
  size_t count;
};

struct mc_table_entry
{
  uintptr_t key;
  uintptr_t value;
};

struct mc_contract_thread
{
  /* Both innermost first.  */
  struct mc_activation *activations;
  struct mc_assigns_clause *clauses;
  /* For each chunk that began while a clause was open, the CLOCK then.  */
  struct mc_table births;
  uintptr_t clock;

  /* The large values of the running clause, newest first.  */
  struct mc_piece *integers;
  size_t integer_count;

  /* The notes of the next report.  Values go on in the note before
     VALUES_END, if that is the last.  */
  struct mc_report report;
  unsigned values_end;
  bool is_undefined;

  struct mc_piece *spare[MC_PIECE_CLASSES];
  /* A signal's handler that finds this record busy uses the inner one.  */
  volatile bool is_busy;
  struct mc_contract_thread *inner;
  /* Among all records.  One outlives its thread, and then serves another.  */
  struct mc_contract_thread *next;
  bool is_taken;
};

/* The calling thread's, or the guest's that is running.  */
struct mc_contract_thread *mc_contract_thread (void);

static inline struct mc_contract_thread *
mc_contract_thread_hold (void)
{
  struct mc_contract_thread *thread = mc_contract_thread ();
  thread->is_busy = true;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  return thread;
}

static inline void
mc_contract_thread_let_go (struct mc_contract_thread *const *thread)
{
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  (*thread)->is_busy = false;
}

/* Declare NAME, which is busy until the end of the block.  */
#define MC_HOLD_THREAD(name) \
  struct mc_contract_thread *const name \
      __attribute__ ((cleanup (mc_contract_thread_let_go))) \
      = mc_contract_thread_hold ()

/* SIZE bytes that are not cleared, at the head of LIST.  Failure is fatal.  */
void *mc_piece_take (struct mc_contract_thread *thread, struct mc_piece **list,
                     size_t size);
/* End the piece of LIST that holds BYTES, if there is one.  */
void mc_piece_drop (struct mc_contract_thread *thread, struct mc_piece **list,
                    const void *bytes);
void mc_pieces_drop (struct mc_contract_thread *thread,
                     struct mc_piece **list);

/* 0 if KEY is absent.  */
uintptr_t mc_table_get (const struct mc_table *table, uintptr_t key);
void mc_table_put (struct mc_contract_thread *thread, struct mc_table *table,
                   uintptr_t key, uintptr_t value);
void mc_table_clear (struct mc_contract_thread *thread,
                     struct mc_table *table);

#endif
