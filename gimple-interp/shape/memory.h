/* Checked access to the bits of objects.

       struct shape_spot spot;
       if (shape_locate (run, pointer, 8, false, &spot))
         value = shape_read (run, spot, 64);  */

#ifndef MEMCHECK_SHAPE_MEMORY_H
#define MEMCHECK_SHAPE_MEMORY_H

#include "run.h"

struct shape_spot
{
  uint32_t object;
  /* In bits.  */
  int64_t offset;
};

/* End the path unless VALUE is set.  USE is such as "decides a branch".  */
bool shape_check_set (struct shape_run *run, struct shape_value value,
                      const char *use);

/* With `strict', end it if VALUE dangles.  USE is such as "compared".  */
void shape_check_dangling (struct shape_run *run, struct shape_value value,
                           const char *use);

/* The value of the address of the unit's SYMBOL.  */
struct shape_value shape_address (struct shape_run *run,
                                  struct ir_address address, int64_t offset);

/* The object that POINTER, an address or a plain pointer, points into.  */
uint32_t shape_object_of (struct shape_run *run, struct shape_value pointer);

/* Where SIZE bytes at POINTER are.  False if the path has ended.  */
bool shape_locate (struct shape_run *run, struct shape_value pointer,
                   uint64_t size, bool writes, struct shape_spot *spot);

/* The first cell of OBJECT that ends after bit OFFSET, or null.  */
struct shape_cell *shape_overlap (const struct shape_state *state,
                                  uint32_t object, int64_t offset);

/* SIZE is in bits.  What is read is no pointer to a summary.  */
struct shape_value shape_read (struct shape_run *run, struct shape_spot spot,
                               uint32_t size);
void shape_write (struct shape_run *run, struct shape_spot spot, uint32_t size,
                  struct shape_value value);
void shape_move (struct shape_run *run, struct shape_spot to,
                 struct shape_spot from, uint32_t size);

/* Check, then copy or fill SIZE bytes.  FILLER is zero or SHAPE_ANY.  */
void shape_copy (struct shape_run *run, struct shape_value to,
                 struct shape_value from, uint64_t size);
void shape_fill (struct shape_run *run, struct shape_value to,
                 struct shape_value filler, uint64_t size);

#endif
