/* Checks of bounds and lifetimes.

   An access by name is held against the variable's size, which is often
   decided at compile time.  One through a pointer is held against the chunk of
   its origin.  Either is also held against each array member on its way.  */

#ifndef MEMCHECK_BOUNDS_H
#define MEMCHECK_BOUNDS_H

#include "instrument/reference.h"
#include "locals.h"
#include "origins.h"

namespace memcheck
{

void check_bounds (gimple *stmt, origin_table &origins,
                   const local_table &locals);

/* Check SIZE bytes at POINTER.  */
void check_pointed_to (builder &b, tree pointer, unsigned size, bool is_write,
                       origin_table &origins);

/* MEMBER has a member_extent.  */
variable_info describe_member (tree member);

/* `p = s->name; p[i]'.  Any other type than the element's suggests that the
   pointer has been made into one to the struct.  */
member_origin decayed_member (const reference &access);

}

#endif
