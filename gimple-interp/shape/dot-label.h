/* Text in Graphviz's HTML-like labels.  `a < b' is written `a &#60; b'.  */

#ifndef MEMCHECK_SHAPE_DOT_LABEL_H
#define MEMCHECK_SHAPE_DOT_LABEL_H

#include "shape/dot.h"

/* Bytes that are not UTF-8 are taken as Latin-1.  */
void shape_label_text (const struct shape_canvas *canvas, const char *text);
void shape_label_string (const struct shape_canvas *canvas, ir_index string);

/* As `list.c:12'.  PLACE can be IR_NONE.  */
void shape_label_place (const struct shape_canvas *canvas, ir_index place);

/* The source line of PLACE, without its indent, and cut if it is long.  */
void shape_label_source (const struct shape_canvas *canvas, ir_index place);

#endif
