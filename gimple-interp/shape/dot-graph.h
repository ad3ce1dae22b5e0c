/* One shape graph, as nodes and edges of a Graphviz file.  */

#ifndef MEMCHECK_SHAPE_DOT_GRAPH_H
#define MEMCHECK_SHAPE_DOT_GRAPH_H

#include "shape/dot.h"

/* Node N of GRAPH gets the name gNUMBER_N.  REMARK, or null, is written
   above the culprit.  */
void shape_draw_graph (const struct shape_canvas *canvas,
                       const struct shape_graph *graph, unsigned number,
                       const char *remark);

#endif
