/* Running one instruction on the run's state.

   `%1 = load %n, 8' reads shape_operand (run, 0), checks the access, and ends
   in shape_set_result.  Then %n is dropped if that was its last use, and any
   block that nothing holds any more is a leak at this instruction.  */

#ifndef MEMCHECK_SHAPE_STEP_H
#define MEMCHECK_SHAPE_STEP_H

#include "flow.h"
#include "memory.h"
#include "numbers.h"

/* Run the current instruction of the top frame.  Gives the block that it has
   entered, or IR_NONE.  */
ir_index shape_step (struct shape_run *run);

/* Let the run's function, instruction and place be those of the top frame. */
void shape_focus (struct shape_run *run);

/* Of the current instruction.  */
const struct ir_type *shape_operand_type (const struct shape_run *run,
                                          uint32_t position);
struct shape_value shape_operand (struct shape_run *run, uint32_t position);

/* The operand, which is a size or an offset, as one number.  False if the
   path has ended.  */
bool shape_pinned_operand (struct shape_run *run, uint32_t position,
                           int64_t *number);

/* The instruction has a result.  */
const struct ir_type *shape_result_type (const struct shape_run *run);

/* Its bits are 0 if the instruction has no integer or pointer result.  */
struct shape_width shape_result_width (const struct shape_run *run);

/* Does nothing if the instruction has no result.  */
void shape_set_result (struct shape_run *run, struct shape_value value);
void shape_set_register (struct shape_run *run, uint32_t frame, ir_index index,
                         struct shape_value value);

/* Drop the registers of FRAME that the current instruction last uses.  */
void shape_release_operands (struct shape_run *run, uint32_t frame);

/* The address of the local INDEX of FRAME, whose life begins if it has not. */
struct shape_value shape_local (struct shape_run *run, uint32_t frame,
                                ir_index index);

/* End the lives of the locals and allocas of the top frame from key FIRST to
   key LAST.  */
void shape_end_locals (struct shape_run *run, int64_t first, int64_t last);

/* A new object of SIZE bytes, which is a number.  */
uint32_t shape_add_block (struct shape_run *run, enum shape_object_kind kind,
                          struct shape_value size);

/* The instructions that only compute.  */
void shape_operate (struct shape_run *run);

/* The terminators that stay in the function.  Gives the next block.  */
ir_index shape_branch (struct shape_run *run);

#endif
