/* Drawing blocks, summaries and pointers.  */

#include "shape/dot-graph.h"

#include <inttypes.h>

#include "shape/dot-label.h"

#define CULPRIT_COLOR "#c62828"

static const struct
{
  const char *color;
  /* Null unless it is a summary.  */
  const char *summary;
} looks[] = {
  [SHAPE_NODE_HEAP] = { "#dbeafe", NULL },
  [SHAPE_NODE_VARIABLE] = { "#fef9c3", NULL },
  [SHAPE_NODE_DEAD] = { "#d4d4d4", NULL },
  [SHAPE_NODE_LIST] = { "#bbf7d0", "list" },
  [SHAPE_NODE_DOUBLE_LIST] = { "#bbf7d0", "doubly linked list" },
  [SHAPE_NODE_TREE] = { "#bbf7d0", "tree" },
};

static ir_index
layout_of_variable (const struct ir_unit *unit, ir_index variable)
{
  for (ir_index i = 0; i < unit->globals.count; i++)
    if (unit->globals.items[i].variable == variable)
      return unit->globals.items[i].layout;
  for (ir_index i = 0; i < unit->functions.count; i++)
    {
      const struct ir_function *function = &unit->functions.items[i];
      for (ir_index j = 0; j < function->locals.count; j++)
        if (function->locals.items[j].variable == variable)
          return function->locals.items[j].layout;
    }
  return IR_NONE;
}

/* Null if its type is not known.  */
static const struct ir_layout *
layout_of (const struct ir_unit *unit, const struct shape_node *node)
{
  ir_index layout = IR_NONE;
  if (node->variable != IR_NONE)
    layout = layout_of_variable (unit, node->variable);
  else if (node->typed_function != IR_NONE)
    layout = unit->functions.items[node->typed_function]
                 .registers.items[node->typed_register]
                 .pointee;
  return layout == IR_NONE ? NULL : &unit->layouts.items[layout];
}

/* The member's name, or else the number.  */
static void
write_offset (const struct shape_canvas *canvas, const struct shape_node *node,
              int64_t offset)
{
  const struct ir_layout *layout = layout_of (canvas->unit, node);
  for (ir_index i = 0; layout && i < layout->members.count; i++)
    {
      const struct ir_member *each = &layout->members.items[i];
      if (each->offset == (uint64_t)offset && each->name != IR_NONE)
        {
          shape_label_string (canvas, each->name);
          return;
        }
    }
  fprintf (canvas->out, "%+" PRId64, offset);
}

/* What an arrow does not show of EDGE.  */
static void
write_value (const struct shape_canvas *canvas, const struct shape_edge *edge)
{
  if (edge->kind == SHAPE_EDGE_POINTER)
    return;
  fputs (" = ", canvas->out);
  if (edge->kind == SHAPE_EDGE_NULL)
    fputs ("<b>NULL</b>", canvas->out);
  else if (edge->kind == SHAPE_EDGE_UNSET)
    fputs ("<font color=\"" CULPRIT_COLOR "\"><b>unset</b></font>",
           canvas->out);
  else
    shape_label_text (canvas, edge->text ? edge->text : "?");
}

static void
write_title (const struct shape_canvas *canvas, const struct shape_node *node)
{
  const struct ir_unit *unit = canvas->unit;
  const struct ir_layout *layout = layout_of (unit, node);
  if (node->variable != IR_NONE
      && unit->variables.items[node->variable].name != IR_NONE)
    {
      if (node->kind == SHAPE_NODE_DEAD)
        fputs ("<b>out of scope:</b> ", canvas->out);
      shape_label_string (canvas, unit->variables.items[node->variable].name);
      return;
    }
  if (node->variable != IR_NONE || node->kind == SHAPE_NODE_VARIABLE)
    {
      fputs ("<i>(unnamed)</i>", canvas->out);
      return;
    }

  if (node->kind == SHAPE_NODE_DEAD)
    fputs ("<b>freed</b> ", canvas->out);
  else if (looks[node->kind].summary)
    fprintf (canvas->out, "<b>%s of 1 or more</b><br/>",
             looks[node->kind].summary);
  if (layout)
    shape_label_string (canvas, layout->name);
  else if (node->size)
    fprintf (canvas->out, "block of %" PRIu64 " bytes", node->size);
  else
    fputs ("block", canvas->out);
  if (node->place != IR_NONE)
    {
      fputs ("<br/><font point-size=\"9\">from ", canvas->out);
      shape_label_place (canvas, node->place);
      fputs ("</font>", canvas->out);
    }
}

/* Such a variable takes one cell, with its name and its value.  */
static bool
is_scalar (const struct shape_canvas *canvas, const struct shape_node *node)
{
  const struct ir_layout *layout = layout_of (canvas->unit, node);
  return node->kind == SHAPE_NODE_VARIABLE && node->edges.count == 1
         && node->edges.items[0].offset == 0
         && (!layout || !layout->members.count
             || layout->members.items[0].name == IR_NONE);
}

static void
draw_node (const struct shape_canvas *canvas, const struct shape_node *node,
           const char *remark)
{
  FILE *out = canvas->out;
  bool is_summary = looks[node->kind].summary;
  fprintf (out,
           " [%slabel=<<table border=\"%d\" cellborder=\"1\" "
           "cellspacing=\"0\" cellpadding=\"4\" color=\"%s\">",
           is_summary ? "shape=box3d, margin=0.08, " : "",
           node->is_culprit ? 2 : 0,
           node->is_culprit ? CULPRIT_COLOR : "black");
  bool has_one_cell = is_scalar (canvas, node);
  fprintf (out, "<tr><td port=\"%s\" bgcolor=\"%s\">",
           has_one_cell ? "e0" : "title", looks[node->kind].color);
  if (node->is_culprit && remark)
    fprintf (out, "<b>%s</b> ", remark);
  write_title (canvas, node);
  for (ir_index i = 0; i < node->edges.count; i++)
    {
      if (!has_one_cell)
        {
          fprintf (out, "</td></tr><tr><td port=\"e%u\" align=\"left\">", i);
          write_offset (canvas, node, node->edges.items[i].offset);
        }
      write_value (canvas, &node->edges.items[i]);
    }
  fputs ("</td></tr></table>>];\n", out);
}

static void
draw_pointer (const struct shape_canvas *canvas, const struct shape_edge *edge,
              const struct shape_node *target)
{
  FILE *out = canvas->out;
  fputs (" [", out);
  if (target->kind == SHAPE_NODE_DEAD)
    fputs ("color=\"" CULPRIT_COLOR "\", ", out);
  fputs ("label=< ", out);
  if (edge->to_last)
    fputs ("last ", out);
  if (edge->target_offset)
    {
      fputs ("at ", out);
      write_offset (canvas, target, edge->target_offset);
    }
  fputs (">];\n", out);
}

void
shape_draw_graph (const struct shape_canvas *canvas,
                  const struct shape_graph *graph, unsigned number,
                  const char *remark)
{
  for (ir_index i = 0; i < graph->nodes.count; i++)
    {
      const struct shape_node *node = &graph->nodes.items[i];
      fprintf (canvas->out, "  g%u_%u", number, i);
      draw_node (canvas, node, remark);
      for (ir_index j = 0; j < node->edges.count; j++)
        {
          const struct shape_edge *edge = &node->edges.items[j];
          if (edge->kind != SHAPE_EDGE_POINTER)
            continue;
          fprintf (canvas->out, "  g%u_%u:e%u:e -> g%u_%u", number, i, j,
                   number, edge->target);
          const struct shape_node *target = &graph->nodes.items[edge->target];
          if (!is_scalar (canvas, target) && !looks[target->kind].summary)
            fputs (target == node ? ":title:e" : ":title", canvas->out);
          draw_pointer (canvas, edge, target);
        }
    }
}
