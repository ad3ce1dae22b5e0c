/* Building a unit.  It starts as zeros, and each table grows at its end:

       struct ir_unit unit = { 0 };
       ir_index name = ir_add_string (&unit, "main");
       struct ir_symbol symbol = { name, IR_PUBLIC | IR_FUNCTION, IR_NONE };
       ir_index index = IR_APPEND (unit.symbols, symbol);

   Growth moves a table's items.  The process aborts if memory runs out.  */

#ifndef MEMCHECK_IR_BUILDER_H
#define MEMCHECK_IR_BUILDER_H

#include "ir.h"

/* ITEMS has COUNT items of SIZE bytes.  Gives them room for MORE.  */
void *ir_grow (void *items, size_t size, ir_index count, size_t more);

/* Gives the index of ITEM, whose evaluation must not change TABLE.  */
#define IR_APPEND(table, item) \
  ((table).items = (__typeof__ ((table).items))ir_grow ( \
       (void *)(table).items, sizeof *(table).items, (table).count, 1), \
   (table).items[(table).count] = (item), (table).count++)

/* Each copies what it is given.  */
ir_index ir_add_string (struct ir_unit *unit, const char *text);
uint32_t ir_add_data (struct ir_unit *unit, const void *bytes, size_t size);

/* For a unit that was built, or read with calloc.  */
void ir_unit_free (struct ir_unit *unit);

#endif
