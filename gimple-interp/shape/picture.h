/* A state as the plain nodes and edges of shape.h.  A frame becomes one node
   for each of its variables, as in `list --> [ 1+ ] --> null'.  */

#ifndef MEMCHECK_SHAPE_PICTURE_H
#define MEMCHECK_SHAPE_PICTURE_H

#include "run.h"

/* CULPRIT is an object, or IR_NONE.  The graph lasts as the result does.  */
struct shape_graph shape_picture (struct shape_run *run,
                                  const struct shape_state *state,
                                  uint32_t culprit);

#endif
