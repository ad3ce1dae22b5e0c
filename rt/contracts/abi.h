/* What lowered annotations call, natively and in the interpreter alike.  Only
   scalars cross, and no function calls back or throws.  The clause
   `requires a[i] > 0' becomes

       const int *p = __memcheck_contract_read (MC_HERE, a, 4 * i, 4);
       if (!p || !(*p > 0))
         {
           if (!p)
             __memcheck_explain_read ("a[i]", MC_HERE, a, 4 * i, 4);
           else
             __memcheck_show_integer ("a[i]", __memcheck_integer_of_long (*p));
           __memcheck_contract_fail (MC_CLAUSE_REQUIRES, "f.c", 3, 5, "f",
                                     NULL, NULL, "a[i] > 0");
         }

   A range is the pointer that its term started from, a signed OFFSET from it
   and a SIZE, both in bytes.  It is judged by ORIGIN's block, wherever it
   lands.  A SIZE of 0 or less is empty.  An offset or size that does not fit
   is given as the nearest long.  */

#ifndef MEMCHECK_CONTRACTS_ABI_H
#define MEMCHECK_CONTRACTS_ABI_H

#include <stdint.h>

/* Joins those of enum mc_unit_flag.  */
#define MC_UNIT_CONTRACTS_ONLY 0x100

enum mc_clause_kind
{
  MC_CLAUSE_ASSERT,
  MC_CLAUSE_CHECK,
  MC_CLAUSE_REQUIRES,
  MC_CLAUSE_ENSURES,
  MC_CLAUSE_ASSUMES,
  MC_CLAUSE_COMPLETE,
  MC_CLAUSE_DISJOINT,
  MC_CLAUSE_ASSIGNS,
  MC_CLAUSE_LOOP_INVARIANT,
  MC_CLAUSE_LOOP_VARIANT
};

/* A mathematical integer, which never changes.  An even word is twice its
   value.  An odd word refers to a value that no even word can hold.  */
typedef int64_t mc_integer;
#define MC_SMALL_INTEGER(value) ((mc_integer)(value)*2)

/* As in C: division truncates, and bits are those of two's complement.  The
   caller guards against a divisor of 0 and a negative shift.  */
enum mc_integer_operation
{
  MC_INTEGER_ADD,
  MC_INTEGER_SUBTRACT,
  MC_INTEGER_MULTIPLY,
  MC_INTEGER_DIVIDE,
  MC_INTEGER_REMAINDER,
  MC_INTEGER_AND,
  MC_INTEGER_OR,
  MC_INTEGER_XOR,
  MC_INTEGER_SHIFT_LEFT,
  MC_INTEGER_SHIFT_RIGHT
};

/* Memory as it is now, or as a snapshot has it.  */
typedef uint64_t mc_snapshot;
#define MC_HERE 0

/* One `assigns' clause during one call.  0 is a clause that does not apply:
   every function accepts it, and it holds.  */
typedef uint64_t mc_assigns;

/* A local of each function that keeps snapshots, integers or `assigns'
   clauses.  They last until it is left, or until its life is seen to have
   ended, as by longjmp.  It need not be set first.  */
typedef uint64_t mc_anchor;

#ifndef __cplusplus
#pragma GCC visibility push(default)

/* Memory.  Each predicate gives 0 or 1, and holds of an empty range.  */

int __memcheck_contract_valid (mc_snapshot at, const void *origin, long offset,
                               long size);
int __memcheck_contract_valid_read (mc_snapshot at, const void *origin,
                                    long offset, long size);
/* Implies the one before, so it is also the guard for reading a range.  */
int __memcheck_contract_initialized (mc_snapshot at, const void *origin,
                                     long offset, long size);
/* Where the bytes can be read, or null unless they are initialized.  */
const void *__memcheck_contract_read (mc_snapshot at, const void *origin,
                                      long offset, long size);
int __memcheck_contract_freeable (mc_snapshot at, const void *origin,
                                  long offset);
/* Whether the block of POINTER has ended.  For \dangling (&p), this is p.  */
int __memcheck_contract_dangling (mc_snapshot at, const void *pointer);
int __memcheck_contract_separated (const void *left, long left_offset,
                                   long left_size, const void *right,
                                   long right_offset, long right_size);
/* These two are total: null and 0 for a pointer of no block, and what they
   were for a block that has ended.  \offset (p + i) is p + i less the first.
 */
void *__memcheck_contract_base_addr (mc_snapshot at, const void *origin);
unsigned long __memcheck_contract_block_length (mc_snapshot at,
                                                const void *origin);

/* Integers.  A clause that uses them takes a mark before, and releases it
   after, on every path.  Releasing ends the values made since, except that it
   gives KEPT anew: so a loop or a logic function can drop its garbage.  */

unsigned long __memcheck_integer_mark (void);
mc_integer __memcheck_integer_release (unsigned long mark, mc_integer kept);
/* A copy that lasts as long as ANCHOR.  It replaces PREVIOUS, which is an
   earlier result or 0.  */
mc_integer __memcheck_integer_keep (mc_anchor *anchor, mc_integer value,
                                    mc_integer previous);

mc_integer __memcheck_integer_of_long (long value);
/* HIGH * 2^64 + LOW, where HIGH has a sign if IS_SIGNED.  */
mc_integer __memcheck_integer_of_words (unsigned long high, unsigned long low,
                                        int is_signed);
/* VALUE is finite, and is truncated.  */
mc_integer __memcheck_integer_of_real (long double value);
/* Word INDEX of the two's complement, from the low end: for casts.  */
unsigned long __memcheck_integer_word (mc_integer value, int index);
/* The nearest long.  */
long __memcheck_integer_clamp (mc_integer value);
long double __memcheck_integer_to_real (mc_integer value);
/* OPERATION is an enum mc_integer_operation.  -x is 0 - x; ~x is -1 - x.  */
mc_integer __memcheck_integer_operate (int operation, mc_integer left,
                                       mc_integer right);
/* -1, 0 or 1.  */
int __memcheck_integer_compare (mc_integer left, mc_integer right);

/* A recursive logic function counts its DEPTH in a parameter, and asks this on
   entry.  If it gives 0, it has explained why, and the clause is to fail.  */
int __memcheck_contract_may_recurse (unsigned long depth);

/* Anchors.  The second belongs in a `finally'.  */

void __memcheck_contract_enter (mc_anchor *anchor);
void __memcheck_contract_leave (mc_anchor *anchor);

/* Snapshots.  A new one is empty.  It replaces PREVIOUS, which is the result
   from when the same label was last passed, or MC_HERE.  */
mc_snapshot __memcheck_snapshot_begin (mc_anchor *anchor,
                                       mc_snapshot previous);
/* Save the block of ROOT, which may be any bit pattern, and if IS_DEEP all
   that stored pointers lead to from it.  */
void __memcheck_snapshot_add (mc_snapshot snapshot, const void *root,
                              int is_deep);

/* `assigns'.  Begin after the preconditions, and allow each location.  Ask at
   the return, once the scope of the body's locals has ended.  If the answer is
   0, it has been explained, and the clause is to fail.  Asking ends the
   clause.  Stores that name a local or a parameter are not watched.  */
mc_assigns __memcheck_assigns_begin (mc_anchor *anchor);
void __memcheck_assigns_allow (mc_assigns clause, const void *origin,
                               long offset, long size);
int __memcheck_assigns_holds (mc_assigns clause);

/* The rest of `assigns' is for plugin/contracts/stores.cc, which finds the
   units that need it by their calls of __memcheck_assigns_begin.  */

/* Not 0 while this thread is within such a clause.  */
extern __thread unsigned __memcheck_assigns_open
    __attribute__ ((tls_model ("initial-exec")));
void __memcheck_assigns_store (const void *address, unsigned long size);
/* The block at ADDRESS is younger than every open clause.  */
void __memcheck_assigns_fresh (const void *address);

/* Reports.  The calls before __memcheck_contract_fail add to its report, in
   order.  TERM is source text.  All strings outlive the report.  */

void __memcheck_show_integer (const char *term, mc_integer value);
void __memcheck_show_real (const char *term, long double value);
void __memcheck_show_pointer (const char *term, const void *value);
/* The value of a quantifier's variable for which the clause fails.  */
void __memcheck_show_witness (const char *variable, mc_integer value);
/* Say why a range is not valid or not initialized.  Adds nothing if it is.  */
void __memcheck_show_range (const char *term, mc_snapshot at,
                            const void *origin, long offset, long size);

/* The clause has no value: a guard of TERM failed.  REASON is a predicate of
   the sentence, such as "divides by zero".  */
void __memcheck_explain_undefined (const char *term, const char *reason);
void __memcheck_explain_read (const char *term, mc_snapshot at,
                              const void *origin, long offset, long size);
/* Drop what has been added, as the clause holds after all.  */
void __memcheck_contract_forget (void);

/* KIND is an enum mc_clause_kind.  FUNCTION has the clause, and calls this
   itself or through its wrapper.  NAME and BEHAVIOR may be null.  TEXT is what
   follows the keyword and the name, on one line.  Returns if the run is to go
   on.  */
void __memcheck_contract_fail (int kind, const char *file, unsigned line,
                               unsigned column, const char *function,
                               const char *name, const char *behavior,
                               const char *text);

#pragma GCC visibility pop
#endif

#endif
