/* Interval inference: which integers need more than a long.

   Every node gets the range of its values, and an operation is done in the
   narrowest width that holds its operands and its result.  For ints,

       a * b * c / 7     multiplies in long, and then works in __int128.  */

#ifndef MEMCHECK_ACSL_RANGES_H
#define MEMCHECK_ACSL_RANGES_H

#include "build.h"

#define ACSL_INFINITY ((__int128)(~(unsigned __int128)0 >> 1))
#define ACSL_ANY_INTEGER \
  ((struct acsl_range){ -ACSL_INFINITY - 1, ACSL_INFINITY })

struct acsl_range acsl_type_range (unsigned bits, bool is_signed);

/* Give ranges and widths to the integers in TERM, which shares no node, and
   add the conversions between widths.  Return the new root.  The free locals
   have their ranges already.  */
struct acsl_term *acsl_infer (struct acsl_builder *b, struct acsl_term *term);

/* TERM, as an integer of WIDTH if it is an integer.  */
struct acsl_term *acsl_with_width (struct acsl_builder *b,
                                   struct acsl_term *term,
                                   enum acsl_width width);

#endif
