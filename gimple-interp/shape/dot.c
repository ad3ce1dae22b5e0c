/* The pictures of a finding and of a function.  */

#include "shape/dot.h"

#include "shape/dot-graph.h"
#include "shape/dot-label.h"

enum
{
  /* The last events of a path, and the first graphs of a block.  */
  MOST_EVENTS = 16,
  MOST_GRAPHS = 6
};

#define LEFT_CELL "<td align=\"left\">"
#define CODE_CELL LEFT_CELL "<font face=\"monospace\" point-size=\"10\"> "

/* The title's table is left open.  */
static void
begin_picture (const struct shape_canvas *canvas)
{
  fputs ("digraph {\n"
         "  graph [rankdir=LR, compound=true, fontname=\"sans-serif\", "
         "fontsize=11, pad=0.2];\n"
         "  node [shape=plain, fontname=\"sans-serif\", fontsize=11];\n"
         "  edge [fontname=\"sans-serif\", fontsize=9];\n"
         "  labelloc=t;\n"
         "  label=<<table border=\"0\" cellspacing=\"0\">\n"
         "    <tr><td colspan=\"3\" align=\"left\"><b>",
         canvas->out);
}

static void
write_event (const struct shape_canvas *canvas,
             const struct shape_event *event, ir_index number)
{
  fprintf (canvas->out, "    <tr>" LEFT_CELL "(%u) ", number);
  shape_label_text (canvas, event->text);
  fputs (" </td>" LEFT_CELL, canvas->out);
  shape_label_place (canvas, event->place);
  fputs ("</td>" CODE_CELL, canvas->out);
  shape_label_source (canvas, event->place);
  fputs ("</font></td></tr>\n", canvas->out);
}

void
shape_draw_witness (const struct shape_canvas *canvas,
                    const struct shape_finding *finding)
{
  FILE *out = canvas->out;
  begin_picture (canvas);
  shape_label_place (canvas, finding->place);
  fputs (": ", out);
  shape_label_text (canvas, finding->message);
  fprintf (out, " (%s)</b></td></tr>\n", finding->kind);
  ir_index count = finding->path.count;
  for (ir_index i = count > MOST_EVENTS ? count - MOST_EVENTS : 0; i < count;
       i++)
    write_event (canvas, &finding->path.items[i], i + 1);
  fputs ("    <tr><td> </td></tr></table>>;\n", out);
  shape_draw_graph (canvas, &finding->witness, 0);
  fputs ("}\n", out);
}

/* A block is shown by the source lines that it has code of.  */
static void
draw_block (const struct shape_canvas *canvas,
            const struct ir_function *function, ir_index index)
{
  FILE *out = canvas->out;
  const struct ir_block *block = &function->blocks.items[index];
  fprintf (out,
           "    b%u [shape=box, style=rounded, label=<<table border=\"0\" "
           "cellspacing=\"0\"><tr>" LEFT_CELL "<b>L%u</b></td></tr>",
           index, index);
  uint32_t last_line = 0;
  for (uint32_t i = 0; i < block->count; i++)
    {
      const struct ir_instruction *each
          = &function->instructions.items[block->first + i];
      const struct ir_place *place = &canvas->unit->places.items[each->place];
      /* A jump has the place of whatever was exported before it.  */
      if (!place->line || place->line == last_line
          || each->opcode == IR_OP_JUMP)
        continue;
      last_line = place->line;
      fprintf (out, "<tr>" LEFT_CELL "%u:%u</td>" CODE_CELL, place->line,
               place->column);
      shape_label_source (canvas, each->place);
      fputs ("</font></td></tr>", out);
    }
  fputs ("</table>>];\n", out);
}

static void
draw_successors (FILE *out, const struct ir_function *function, ir_index index)
{
  const struct ir_block *block = &function->blocks.items[index];
  const struct ir_instruction *last
      = &function->instructions.items[block->first + block->count - 1];
  for (uint32_t i = 0; i < last->operand_count; i++)
    {
      struct ir_operand operand = ir_operands (function, last)[i];
      if (operand.kind != IR_LABEL)
        continue;
      fprintf (out, "  b%u -> b%u [penwidth=2", index,
               (unsigned)operand.index);
      if (last->opcode == IR_OP_BRANCH)
        fputs (i + 1 < last->operand_count ? ", label=true" : ", label=false",
               out);
      fputs ("];\n", out);
    }
}

static void
draw_invariants (const struct shape_canvas *canvas,
                 const struct shape_result *result, ir_index function,
                 ir_index block)
{
  FILE *out = canvas->out;
  unsigned count = 0;
  for (ir_index i = 0; i < result->invariants.count; i++)
    {
      const struct shape_invariant *each = &result->invariants.items[i];
      if (each->function != function || each->block != block
          || !each->graph.nodes.count || ++count > MOST_GRAPHS)
        continue;
      fprintf (out,
               "  subgraph cluster_%u {\n"
               "  label=\"at L%u\"; color=gray; style=rounded;\n",
               i, block);
      shape_draw_graph (canvas, &each->graph, i);
      fprintf (out,
               "  }\n  b%u -> g%u_0 [lhead=cluster_%u, style=dotted, "
               "arrowhead=none];\n",
               block, i, i);
    }
  if (count > MOST_GRAPHS)
    fprintf (out,
             "  more%u [label=\"and %u more at L%u\"];\n"
             "  b%u -> more%u [style=dotted, arrowhead=none];\n",
             block, count - MOST_GRAPHS, block, block, block);
}

void
shape_draw_flow (const struct shape_canvas *canvas,
                 const struct shape_result *result, ir_index function)
{
  FILE *out = canvas->out;
  const struct ir_function *body = &canvas->unit->functions.items[function];
  begin_picture (canvas);
  shape_label_place (canvas, body->place);
  fputs (": the shape graphs of ", out);
  shape_label_string (canvas, body->name);
  fputs ("</b></td></tr></table>>;\n", out);
  for (ir_index i = 0; i < body->blocks.count; i++)
    {
      draw_block (canvas, body, i);
      draw_successors (out, body, i);
      draw_invariants (canvas, result, function, i);
    }
  fputs ("}\n", out);
}
