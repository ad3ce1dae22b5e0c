/* Making terms.

   Until a clause is finished, its terms are never changed and may be shared,
   integers have no width, and any node that looks at the program's state may
   have a label.  Constants are folded as they are made:

       acsl_arithmetic (b, ACSL_MULTIPLY, x, acsl_integer (b, 1))    is x  */

#ifndef MEMCHECK_ACSL_BUILD_H
#define MEMCHECK_ACSL_BUILD_H

#include "unit.h"

struct acsl_builder
{
  struct acsl_unit *unit;
  /* For new nodes, and for diagnostics.  */
  struct acsl_span span;
  /* Work done on this clause, which is limited.  */
  unsigned long steps;
};

/* Count STEPS of work, and give up if there have been too many.  */
void acsl_spend (struct acsl_builder *b, unsigned steps);

struct acsl_term *acsl_node (struct acsl_builder *b, enum acsl_op op,
                             enum acsl_sort sort, unsigned count,
                             struct acsl_term *const *operands);
/* The same, with the operands as further arguments.  */
#define ACSL_NODE(b, op, sort, ...) \
  acsl_node (b, op, sort, \
             ACSL_COUNT (((struct acsl_term *[]){ __VA_ARGS__ })), \
             (struct acsl_term *[]){ __VA_ARGS__ })

/* A new node like TERM, which shares its operands.  */
struct acsl_term *acsl_clone (struct acsl_builder *b,
                              const struct acsl_term *term);
/* Bring the size and the height of TERM up to date, and return it.  */
struct acsl_term *acsl_measure (struct acsl_builder *b,
                                struct acsl_term *term);

struct acsl_term *acsl_constant (struct acsl_builder *b, enum acsl_sort sort,
                                 __int128 value);
struct acsl_term *acsl_integer (struct acsl_builder *b, __int128 value);
struct acsl_term *acsl_real (struct acsl_builder *b, long double value);
bool acsl_is_integer (const struct acsl_term *term, __int128 value);

struct acsl_local *acsl_new_local (struct acsl_builder *b, const char *name,
                                   enum acsl_sort sort);
struct acsl_term *acsl_use_local (struct acsl_builder *b,
                                  struct acsl_local *local);

/* In these, LEFT and RIGHT have one sort.  */
struct acsl_term *acsl_arithmetic (struct acsl_builder *b, enum acsl_op op,
                                   struct acsl_term *left,
                                   struct acsl_term *right);
struct acsl_term *acsl_logical (struct acsl_builder *b, enum acsl_op op,
                                struct acsl_term *left,
                                struct acsl_term *right);
/* The greater if GREATEST, else the lesser.  Both are evaluated twice.  */
struct acsl_term *acsl_extreme (struct acsl_builder *b, bool greatest,
                                struct acsl_term *left,
                                struct acsl_term *right);
struct acsl_term *acsl_conditional (struct acsl_builder *b,
                                    struct acsl_term *condition,
                                    struct acsl_term *left,
                                    struct acsl_term *right);

struct acsl_term *acsl_add (struct acsl_builder *b, struct acsl_term *term,
                            long amount);
struct acsl_term *acsl_scale (struct acsl_builder *b, struct acsl_term *term,
                              long factor);
struct acsl_term *acsl_not (struct acsl_builder *b, struct acsl_term *term);
struct acsl_term *acsl_loop (struct acsl_builder *b, enum acsl_op op,
                             struct acsl_local *local, struct acsl_term *first,
                             struct acsl_term *last, struct acsl_term *body);

/* POINTER, moved on by BYTES, as a pointer of type C_TYPE.  */
struct acsl_term *acsl_displace (struct acsl_builder *b,
                                 struct acsl_term *pointer,
                                 struct acsl_term *bytes, acsl_handle c_type);

/* What stands for VALUE, in a body that may use it many times: itself, or a
   local if it is costly.  acsl_bind then makes that body whole.  */
struct acsl_term *acsl_share (struct acsl_builder *b, const char *name,
                              struct acsl_term *value);
struct acsl_term *acsl_bind (struct acsl_builder *b, struct acsl_term *shared,
                             struct acsl_term *value, struct acsl_term *body);

bool acsl_is_loop (const struct acsl_term *term);
bool acsl_mentions (struct acsl_builder *b, const struct acsl_term *term,
                    const struct acsl_local *local);

/* A copy of TERM that shares no node and no binding with anything, and has
   VALUE for LOCAL unless that is null.  */
struct acsl_term *acsl_copy (struct acsl_builder *b,
                             const struct acsl_term *term,
                             const struct acsl_local *local,
                             struct acsl_term *value);

#endif
