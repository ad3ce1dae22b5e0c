/* The pictures of a finding and of a function.  */

#include "shape/dot.h"

#include <stdlib.h>
#include <string.h>

#include "shape/dot-graph.h"
#include "shape/dot-label.h"
#include "shape/state.h"

enum
{
  /* The last events of a path, and the first graphs of a block.  */
  MOST_EVENTS = 16,
  MOST_GRAPHS = 8
};

#define LEFT_CELL "<td align=\"left\">"
#define CODE_CELL LEFT_CELL "<font face=\"monospace\" point-size=\"10\"> "

/* The title's table is left open.  */
static void
begin_picture (const struct shape_canvas *canvas)
{
  fputs ("digraph {\n"
         "  graph [rankdir=LR, newrank=true, fontname=\"sans-serif\", "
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
  shape_draw_graph (canvas, &finding->witness, 0,
                    strcmp (finding->kind, "leak") == 0 ? "lost" : NULL);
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
           "    b%u [shape=box, style=\"rounded,filled\", fillcolor=white, "
           "label=<<table border=\"0\" "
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

/* Where control goes on from BLOCK, past those that only jump.  */
static ir_index
skip_jumps (const struct ir_function *function, ir_index block)
{
  for (ir_index i = 0;
       i < function->blocks.count && function->blocks.items[block].count == 1
       && ir_terminator (function, block)->opcode == IR_OP_JUMP;
       i++)
    block = ir_operands (function, ir_terminator (function, block))[0].index;
  return block;
}

/* GRAPH as it is drawn, from malloc.  Graphs can differ in what is not.  */
static char *
look_of (const struct shape_canvas *canvas, const struct shape_graph *graph)
{
  char *text = NULL;
  size_t size;
  struct shape_canvas scratch = *canvas;
  scratch.out = open_memstream (&text, &size);
  if (!scratch.out)
    abort ();
  shape_draw_graph (&scratch, graph, 0, NULL);
  fclose (scratch.out);
  return text;
}

static void
draw_invariants (const struct shape_canvas *canvas,
                 const struct shape_result *result, ir_index function,
                 ir_index block)
{
  FILE *out = canvas->out;
  char *looks[MOST_GRAPHS];
  unsigned count = 0;
  bool has_more = false;
  for (ir_index i = 0; i < result->invariants.count && !has_more; i++)
    {
      const struct shape_invariant *each = &result->invariants.items[i];
      if (each->function != function || each->block != block
          || !each->graph.nodes.count)
        continue;
      char *look = look_of (canvas, &each->graph);
      bool is_new = true;
      for (unsigned j = 0; j < count; j++)
        is_new &= strcmp (look, looks[j]) != 0;
      has_more = is_new && count == MOST_GRAPHS;
      if (!is_new || has_more)
        {
          free (look);
          continue;
        }
      looks[count++] = look;
      fprintf (out,
               "  subgraph cluster_%u {\n  label=\"\"; fillcolor=white;\n", i);
      shape_draw_graph (canvas, &each->graph, i, NULL);
      fputs ("  }\n", out);
      for (ir_index j = 0; j < each->graph.nodes.count; j++)
        fprintf (out, "  b%u -> g%u_%u [style=invis];\n", block, i, j);
    }
  fprintf (out, "  label=\"%s\";\n", has_more ? "some of the graphs" : "");
  while (count)
    free (looks[--count]);
}

/* Where the operand at POSITION in the last instruction of BLOCK leads, or
   IR_NONE if it is no label.  */
static ir_index
successor (const struct ir_function *function, ir_index block,
           uint32_t position)
{
  struct ir_operand operand
      = ir_operands (function, ir_terminator (function, block))[position];
  return operand.kind == IR_LABEL ? skip_jumps (function, operand.index)
                                  : IR_NONE;
}

/* Put the blocks that can be reached in ORDER, the nearest first.  Gives their
   number.  */
static ir_index
list_blocks (const struct ir_function *function, ir_index *order)
{
  bool *is_listed = shape_zeros (function->blocks.count, sizeof *is_listed);
  ir_index count = 0;
  order[count++] = skip_jumps (function, 0);
  is_listed[order[0]] = true;
  for (ir_index i = 0; i < count; i++)
    for (uint32_t j = 0; j < ir_terminator (function, order[i])->operand_count;
         j++)
      {
        ir_index next = successor (function, order[i], j);
        if (next == IR_NONE || is_listed[next])
          continue;
        is_listed[next] = true;
        order[count++] = next;
      }
  free (is_listed);
  return count;
}

/* The blocks stand in a column, each with its graphs to its right.  */
void
shape_draw_flow (const struct shape_canvas *canvas,
                 const struct shape_result *result, ir_index function)
{
  FILE *out = canvas->out;
  const struct ir_function *body = &canvas->unit->functions.items[function];
  begin_picture (canvas);
  shape_label_place (canvas, body->place);
  fputs (": the shape graphs before each block of ", out);
  shape_label_string (canvas, body->name);
  fputs ("</b></td></tr></table>>;\n"
         "  graph [style=\"rounded,filled\", color=gray, "
         "fillcolor=gray95];\n",
         out);

  ir_index *order = shape_zeros (body->blocks.count, sizeof *order);
  ir_index count = list_blocks (body, order);
  /* Graphviz stacks clusters from the bottom up.  */
  for (ir_index i = count; i-- > 0;)
    {
      fprintf (out, "  subgraph cluster_b%u {\n", order[i]);
      draw_block (canvas, body, order[i]);
      draw_invariants (canvas, result, function, order[i]);
      fputs ("  }\n", out);
    }
  for (ir_index i = 0; i < count; i++)
    for (uint32_t j = 0; j < ir_terminator (body, order[i])->operand_count;
         j++)
      if (successor (body, order[i], j) != IR_NONE)
        fprintf (out, "  b%u -> b%u [penwidth=2];\n", order[i],
                 successor (body, order[i], j));
  fputs ("  { rank=same;", out);
  for (ir_index i = 0; i < count; i++)
    fprintf (out, " b%u;", order[i]);
  fputs (" }\n}\n", out);
  free (order);
}
