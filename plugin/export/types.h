/* GCC's types as the IR's.  `unsigned : 3' is IR_UNSIGNED with 3 bits in one
   byte, and `struct { double x; int n; }' is an aggregate of 16 bytes whose
   classes are SSE and INTEGER.  */

#ifndef MEMCHECK_EXPORT_TYPES_H
#define MEMCHECK_EXPORT_TYPES_H

#include "unit-builder.h"

namespace memcheck
{

/* A type that the IR lacks is described as bytes, so it can be copied.  */
ir_type describe_type (tree type);

/* Null, or what to call TYPE if the IR cannot compute with it.  */
const char *missing_type (tree type);

inline bool
variable_size_p (tree type)
{
  return !VOID_TYPE_P (type) && int_size_in_bytes (type) < 0;
}

}

#endif
