/* Shape graphs for Graphviz.  A block is a table with a row for each field,
   and a summary is a stack of them:

       +------+     +-------------+     +=============+
       | list |---->| struct node |  .->| list of 1+  |
       +------+     | next        |--'  | next: NULL  |
                    +-------------+     +=============+  */

#ifndef MEMCHECK_SHAPE_DOT_H
#define MEMCHECK_SHAPE_DOT_H

#include <stdio.h>

#include "shape/shape.h"

/* Any bytes.  */
struct shape_line
{
  const char *text;
  size_t length;
};

struct shape_canvas
{
  FILE *out;
  const struct ir_unit *unit;
  /* Gives the source line of PLACE, which lasts until the next call.  */
  struct shape_line (*source_line) (ir_index place, const void *context);
  const void *context;
};

/* The memory at the fault, below its message and its path.  */
void shape_draw_witness (const struct shape_canvas *canvas,
                         const struct shape_finding *finding);

/* The control-flow graph of FUNCTION.  Beside each block are the graphs that
   RESULT has for its start.  */
void shape_draw_flow (const struct shape_canvas *canvas,
                      const struct shape_result *result, ir_index function);

#endif
