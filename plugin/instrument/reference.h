/* A statement's references to memory, taken apart.

   `p->rows[i].length' has the base *p, the offset i * sizeof (row), and the
   bit position of `rows' plus that of `length'.  */

#ifndef MEMCHECK_REFERENCE_H
#define MEMCHECK_REFERENCE_H

#include "builder.h"

namespace memcheck
{

struct reference
{
  /* OPERAND must satisfy memory_p.  */
  explicit reference (tree operand, bool is_write = false);

  /* The address of the base, before any offset.  */
  tree pointer () const;
  /* The address of the first byte.  */
  tree address (builder &b) const;

  int64_t
  first_byte () const
  {
    return bit_position >> LOG2_BITS_PER_UNIT;
  }

  unsigned
  first_bit () const
  {
    return bit_position & (BITS_PER_UNIT - 1);
  }

  /* The number of bytes touched, which must be constant.  */
  uint64_t
  bytes () const
  {
    return ROUND_UP (first_bit () + bit_size, BITS_PER_UNIT) / BITS_PER_UNIT;
  }

  tree
  size () const
  {
    return variable_size ? variable_size : builder::word (bytes ());
  }

  tree ref;
  bool is_write;
  /* A declaration, or a MEM_REF, whose own offset is in BIT_POSITION.  */
  tree base;
  /* In bytes, or null.  */
  tree offset = NULL_TREE;
  int64_t bit_position = 0;
  uint64_t bit_size = 0;
  /* In bytes, or null.  */
  tree variable_size = NULL_TREE;
  bool is_bit_field = false;
  /* The bytes lie in the opposite order from the value's.  */
  bool is_reversed = false;
};

/* Whether OPERAND is memory that a pointer could refer to.  */
bool memory_p (tree operand);

/* What STMT reads, then what it writes.  Operands of asm are left out: their
   types often claim more than is touched.  */
std::vector<reference> references_of (gimple *stmt);

/* If REF is an array member that no access may leave, its extent in bytes.
   Otherwise 0: a trailing array may stand for more than it declares.  */
uint64_t member_extent (tree ref);

}

#endif
