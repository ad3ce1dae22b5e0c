/* Turning quantifiers into loops, by finding the bounds in their guards.

   The body is read as a list of conditions under which a value matters.  A
   bound may come through another variable.  A condition that the loop's
   bounds imply is dropped, and one that protects a bound stays before it:

       \forall integer i, j; p != \null && 0 <= i < j < p->n ==> P

       p == \null || FORALL i (0, p->n - 2, FORALL j (i + 1, p->n - 1, P))  */

#ifndef MEMCHECK_ACSL_BOUNDS_H
#define MEMCHECK_ACSL_BOUNDS_H

#include "build.h"

struct acsl_quantified
{
  struct acsl_local *local;
  struct acsl_span span;
  /* The values of its type.  */
  struct acsl_range range;
  /* Private: it has its loop; its bound is being sought.  */
  bool placed, sought;
  struct acsl_quantified *next;
};

/* BODY, for all values or for some value of VARIABLES, as OP says.  */
struct acsl_term *acsl_quantify (struct acsl_builder *b, enum acsl_op op,
                                 struct acsl_quantified *variables,
                                 struct acsl_term *body);

#endif
