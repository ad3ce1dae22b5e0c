/* Integer expressions, and the check that a path can really be taken.

   Intervals let through some paths that no input takes, such as the one on
   which `x + 1 < y' and then `y < x'.  So the exact search records each
   condition as a pair of terms, and a fault counts only if values are found
   for the unknowns that meet them all.  */

#ifndef MEMCHECK_SHAPE_TERMS_H
#define MEMCHECK_SHAPE_TERMS_H

#include "run.h"

struct shape_term
{
  /* Both are null in an unknown, and in a constant.  */
  struct shape_term *operands[2];
  uint16_t opcode;
  struct shape_width width;
  /* It depends on what the entry point's caller gave.  */
  bool is_input;
  uint8_t depth;
  /* The values of an unknown or a constant, and the one that is on trial.  */
  struct shape_range range;
  bool has_value;
  shape_integer value;
};

struct shape_range shape_full_range (struct shape_width width);

/* NUMBER, truncated to WIDTH.  */
shape_integer shape_wrap (shape_integer number, struct shape_width width);

/* IR_LESS, IR_EQUAL or IR_GREATER.  */
unsigned shape_order (shape_integer a, shape_integer b);

/* False if the operation has no result.  */
bool shape_evaluate (unsigned opcode, struct shape_width width,
                     shape_integer a, shape_integer b, shape_integer *result);

/* Both give null outside the exact search.  The second does too if an operand
   is null, or the term would be too deep.  */
struct shape_term *shape_leaf (struct shape_run *run,
                               struct shape_range range);
struct shape_term *shape_combine (struct shape_run *run, unsigned opcode,
                                  struct shape_width width,
                                  struct shape_term *a, struct shape_term *b);

/* Whether values were found that lead along the path of the run's state.  */
bool shape_is_feasible (struct shape_run *run);

#endif
