/* Typed terms: what is left of ACSL when it is ready to run.

   Chains, implications, sets, members, records and the logic functions that
   are not recursive are gone, and every conversion is a node.  With `int *a'
   and `int n', in a postcondition,

       \forall integer i; 0 <= i < n ==> a[i] == \old (a[i])

   is the following, where A stands for SAVED Pre (VARIABLE a):

       FORALL i (0, SUBTRACT (SAVED Pre (VARIABLE n), 1),
                 EQUAL (LOAD (DISPLACE (A, MULTIPLY (i, 4))),
                        LOAD Pre (DISPLACE (A, MULTIPLY (i, 4)))))

   A term is a tree: no node has two parents.  Operands are evaluated from
   left to right.  Reals are approximated by long double.  */

#ifndef MEMCHECK_ACSL_TERM_H
#define MEMCHECK_ACSL_TERM_H

#include <stdbool.h>
#include <stddef.h>

/* A C type or variable, as the compiler knows it.  */
typedef void *acsl_handle;

/* A piece of an annotation, as it was written.  LINE and COLUMN are those of
   its first byte, and count from 1; columns are bytes.  */
struct acsl_span
{
  const char *text;
  unsigned length, line, column;
};

enum acsl_sort
{
  ACSL_BOOLEAN,
  ACSL_INTEGER,
  ACSL_REAL,
  ACSL_POINTER,
  /* A struct, union or array.  No finished term has this sort.  */
  ACSL_AGGREGATE
};

/* What holds an integer: long, __int128, or the runtime's integer.  */
enum acsl_width
{
  ACSL_LONG,
  ACSL_INT128,
  ACSL_BIG
};

/* Bounds of an integer, inclusive.  The least and the greatest __int128
   stand for no bound.  */
struct acsl_range
{
  __int128 low, high;
};

enum acsl_label_kind
{
  /* The function's entry: Pre and Old.  */
  ACSL_LABEL_PRE,
  /* Before the first iteration, and at the start of the current one, of the
     annotated loop or else the innermost loop around the assertion.  */
  ACSL_LABEL_LOOP_ENTRY,
  ACSL_LABEL_LOOP_CURRENT,
  /* The C label NAME, which may or may not exist.  */
  ACSL_LABEL_C
};

/* An earlier state.  Equal labels have equal addresses, and the present
   state is the null pointer.  */
struct acsl_label
{
  enum acsl_label_kind kind;
  const char *name;
};

/* A variable of the logic: bound by a loop or a LET, or a parameter.  Each
   is bound in one place.  */
struct acsl_local
{
  const char *name;
  enum acsl_sort sort;
  enum acsl_width width;
  struct acsl_range range;
  /* The caller's own; null at first.  */
  void *data;
};

/* A recursive logic function, with its labels filled in.  Its body has no
   SAVED and no ASSUMED, and names no C variable but those of file scope.  */
struct acsl_function
{
  const char *name;
  unsigned parameter_count;
  struct acsl_local **parameters;
  /* Has the sort and the width of the result.  */
  struct acsl_term *body;
  /* The caller's own; null at first.  */
  void *data;
};

struct acsl_behavior
{
  const char *name;
  /* One of its assumptions cannot be checked, so no clause refers to it.  */
  bool lost;
  struct acsl_behavior *next;
  /* The caller's own; null at first.  */
  void *data;
};

enum acsl_op
{
  /* INTEGER for a boolean, an integer or a pointer; REAL for a real.  */
  ACSL_CONSTANT,
  /* The address of a literal: the INTEGER bytes at STRING, the last 0.  */
  ACSL_STRING,
  /* The value of the scalar C variable VARIABLE, and the address of any.  */
  ACSL_VARIABLE,
  ACSL_ADDRESS,
  /* The address of errno.  */
  ACSL_ERRNO,
  ACSL_LOCAL,
  /* Whether BEHAVIOR's assumptions held on entry.  */
  ACSL_ASSUMED,

  /* (pointer, bytes).  The pointer is never a DISPLACE itself.  */
  ACSL_DISPLACE,
  /* (pointer).  Reads a scalar of type C_TYPE; if BIT_COUNT is not 0, only
     that many bits, from bit BIT_OFFSET (below 8) on.  With a LABEL, it reads
     from that label's snapshots.  No other node but SAVED has a label.  */
  ACSL_LOAD,
  /* (term).  The value that the term had at LABEL.  It holds no label and no
     free local.  If it fails there, that counts only where it is used.  Only
     the caller can tell whether its C variables exist at LABEL.  */
  ACSL_SAVED,

  /* (term).  To this node's sort and width.  Between widths, the value fits.
     Otherwise: integer to real; real to integer, towards zero, which fails
     unless it is finite; pointer to integer, as unsigned; and an ACSL_LONG to
     pointer.  */
  ACSL_CONVERT,
  /* (term).  As a cast to C_TYPE and back: an integer of any width wraps
     around, and a real is rounded.  */
  ACSL_CAST,

  /* (left, right), both of this node's sort and width.  Nothing overflows.
     Division is towards zero, and fails for a divisor of 0.  */
  ACSL_ADD,
  ACSL_SUBTRACT,
  ACSL_MULTIPLY,
  ACSL_DIVIDE,
  /* Likewise, for integers alone.  A shift fails for a negative count; unless
     the width is ACSL_BIG, the count is less than the number of bits.  */
  ACSL_REMAINDER,
  ACSL_SHIFT_LEFT,
  ACSL_SHIFT_RIGHT,
  ACSL_BIT_AND,
  ACSL_BIT_OR,
  ACSL_BIT_XOR,

  /* (left, right), of one sort and width.  Booleans have no order.  */
  ACSL_EQUAL,
  ACSL_NOT_EQUAL,
  ACSL_LESS,
  ACSL_LESS_EQUAL,

  /* As !, &&, || and ?: in C.  The arms have this node's sort and width.  */
  ACSL_NOT,
  ACSL_AND,
  ACSL_OR,
  ACSL_CONDITIONAL,

  /* (value, body).  Binds LOCAL.  */
  ACSL_LET,
  /* (first, last, body).  LOCAL runs from first to last, which have its
     width; last + 1 fits too.  The body has this node's sort and width, and
     so has every partial sum or product.  */
  ACSL_FORALL,
  ACSL_EXISTS,
  ACSL_SUM,
  ACSL_PRODUCT,
  /* (arguments...) of FUNCTION, each like its parameter.  */
  ACSL_CALL,

  /* (pointer, bytes).  True if bytes <= 0.  Here and in DISPLACE, bytes may
     have any width.  */
  ACSL_VALID,
  ACSL_VALID_READ,
  ACSL_INITIALIZED,
  /* (pointer, bytes).  Adds them to what may be assigned, and is true.  */
  ACSL_ASSIGNABLE,
  /* (pointer, bytes, pointer, bytes).  True if either count is <= 0.  */
  ACSL_SEPARATED,
  /* (pointer).  OFFSET and BLOCK_LENGTH are ACSL_LONG.  The operand of
     DANGLING is the pointer in question: p, for \dangling (&p).  */
  ACSL_FREEABLE,
  ACSL_DANGLING,
  ACSL_BASE_ADDR,
  ACSL_OFFSET,
  ACSL_BLOCK_LENGTH
};

struct acsl_term
{
  enum acsl_op op;
  enum acsl_sort sort;
  /* For integers.  A C value is converted to the node's width.  */
  enum acsl_width width;
  struct acsl_range range;
  /* The C type, where the term has one.  Every pointer has.  */
  acsl_handle c_type;

  struct acsl_span span;
  /* The span is a term that the user wrote in this clause, and a report does
     well to show its value.  Several nodes may have the same text.  No
     boolean is shown.  */
  bool shown;

  __int128 integer;
  long double real;
  const char *string;
  acsl_handle variable;
  unsigned bit_offset, bit_count;
  const struct acsl_label *label;
  struct acsl_local *local;
  struct acsl_behavior *behavior;
  struct acsl_function *function;

  unsigned operand_count;
  struct acsl_term **operands;

  /* The nodes in this tree, and its height.  */
  unsigned size, height;
};

#endif
