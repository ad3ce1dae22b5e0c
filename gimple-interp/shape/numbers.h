/* Integers: constants, and symbols that have a range.

   A copy has the same symbol, and so has the same operation on the same
   operands.  So in

       if (c & 1) p = malloc (8);
       if (c & 1) free (p);

   the first test narrows the symbol that the second one tests.  */

#ifndef MEMCHECK_SHAPE_NUMBERS_H
#define MEMCHECK_SHAPE_NUMBERS_H

#include "terms.h"

#define SHAPE_WORD ((struct shape_width){ 64, false })
#define SHAPE_SIGNED_WORD ((struct shape_width){ 64, true })
#define SHAPE_INT ((struct shape_width){ 32, true })

/* What a cell of any size and type can hold.  */
#define SHAPE_ANY_RANGE ((struct shape_range){ INT64_MIN, UINT64_MAX })

enum shape_source
{
  /* Some values of the range may be impossible.  */
  SHAPE_APPROXIMATE,
  /* The world outside can give each.  */
  SHAPE_OUTSIDE,
  /* The entry point's caller can.  */
  SHAPE_CALLER
};

/* Its bits are 0 unless TYPE is a pointer, or an integer of up to 64.  */
struct shape_width shape_width_of (const struct ir_type *type);

struct shape_value shape_fresh (struct shape_run *run,
                                struct shape_range range,
                                enum shape_source source);

/* A number, as a constant or a symbol that WIDTH can hold.  Any other VALUE
   is given back.  The functions below take such numbers.  */
struct shape_value shape_fit (struct shape_run *run, struct shape_value value,
                              struct shape_width width);

struct shape_range shape_range_of (const struct shape_state *state,
                                   struct shape_value value,
                                   struct shape_width width);

/* Whether SYMBOL cannot be NUMBER.  */
bool shape_excludes (const struct shape_symbol *symbol, shape_integer number);

/* A and B have width FROM, but for a count of bits.  Unless WRAPS, a
   signed result is taken not to overflow.  */
struct shape_value shape_compute (struct shape_run *run, unsigned opcode,
                                  struct shape_width width, bool wraps,
                                  struct shape_value a, struct shape_value b,
                                  struct shape_width from);

/* The enum ir_relation that A and B can be in.  */
unsigned shape_outcomes (const struct shape_state *state, struct shape_value a,
                         struct shape_value b, struct shape_width width);

/* Go on with A and B in one of OUTCOMES, or end the path.  */
void shape_assume (struct shape_run *run, struct shape_value a,
                   unsigned outcomes, struct shape_value b,
                   struct shape_width width);

/* Decide whether A and B are in RELATION.  This is a last choice.  */
bool shape_test (struct shape_run *run, struct shape_value a,
                 unsigned relation, struct shape_value b,
                 struct shape_width width);

/* Decide on one value for *VALUE.  False if it has too many.  */
bool shape_pin (struct shape_run *run, struct shape_value *value);

/* A range that has OLD and NEW, for a cell of SIZE bits.  A range can be
   widened only a few times.  */
struct shape_range shape_widen (struct shape_range old, struct shape_range new,
                                uint32_t size);

#endif
