/* What the caller of an entry point other than main gives it.

   That is made when it is first read, from the declared types.  Reading
   `list->next' gives null on one path, and on another a new block that
   nothing else points to.  A member whose name has `prev', `parent' or `back'
   in it is taken to point back, and not to own anything.  */

#ifndef MEMCHECK_SHAPE_INPUTS_H
#define MEMCHECK_SHAPE_INPUTS_H

#include "memory.h"

/* The member of LAYOUT, which can be IR_NONE, that has byte OFFSET, or
   null.  */
const struct ir_member *shape_member (const struct shape_run *run,
                                      ir_index layout, uint64_t offset);

/* MEMBER can be null.  */
bool shape_is_back_link (const struct shape_run *run,
                         const struct ir_member *member);

/* A pointer to a new block of LAYOUT.  */
struct shape_value shape_add_input (struct shape_run *run, ir_index layout,
                                    enum shape_origin origin);

/* Decide on the SIZE bits at SPOT, which have no cell, and give them one.  */
void shape_read_input (struct shape_run *run, struct shape_spot spot,
                       uint32_t size);

/* Waive the proof if the SIZE bits at SPOT have a pointer of the caller's that
   has not been read.  It may or may not be the last to its block.  */
void shape_refuse_unread (struct shape_run *run, struct shape_spot spot,
                          int64_t size);

#endif
