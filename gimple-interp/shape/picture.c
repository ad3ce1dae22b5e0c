/* Graphs for people.  */

#include "picture.h"

#include <inttypes.h>
#include <stdlib.h>

#include "grammar.h"
#include "memory.h"

struct painter
{
  struct shape_run *run;
  const struct shape_state *state;
  struct shape_graph graph;
  /* Each object's node, or IR_NONE.  */
  uint32_t *nodes;
};

static struct shape_edge
describe_value (const struct painter *painter, struct shape_value value,
                int64_t offset, bool is_pointer)
{
  struct shape_run *run = painter->run;
  struct shape_edge edge
      = { .kind = SHAPE_EDGE_VALUE, .offset = offset, .text = "?" };
  if (shape_is_edge (value))
    {
      edge.kind = SHAPE_EDGE_POINTER;
      edge.target = painter->nodes[value.index];
      edge.target_offset = value.number;
      edge.to_last = value.kind == SHAPE_LAST;
    }
  else if (value.kind == SHAPE_UNSET)
    edge.kind = SHAPE_EDGE_UNSET;
  else if (is_pointer && shape_is_null (value))
    edge.kind = SHAPE_EDGE_NULL;
  else if (value.kind == SHAPE_CONSTANT)
    edge.text = shape_format (run, "%" PRId64, value.number);
  else if (value.kind == SHAPE_DANGLING)
    edge.text = "dangling";
  else if (value.kind == SHAPE_ADDRESS)
    edge.text = shape_format (
        run, "&%s",
        shape_string (run, run->unit->symbols.items[value.index].name));
  return edge;
}

/* The pointers that the layout has are drawn even if they have no cell.  */
static void
add_gaps (const struct painter *painter, uint32_t object,
          const struct ir_layout *layout, struct shape_node *node)
{
  const struct shape_form *form = shape_form (painter->state, object);
  for (ir_index i = 0; i < layout->members.count; i++)
    {
      int64_t offset = (int64_t)layout->members.items[i].offset;
      const struct shape_cell *cell
          = shape_overlap (painter->state, object, offset * 8);
      if (layout->members.items[i].kind == IR_MEMBER_POINTER
          && offset < form->size && (!cell || cell->offset > offset * 8))
        node->edges.items[node->edges.count++] = describe_value (
            painter,
            form->fill == SHAPE_FILL_ZERO    ? shape_constant (0)
            : form->fill == SHAPE_FILL_UNSET ? shape_plain (SHAPE_UNSET)
                                             : shape_plain (SHAPE_ANY),
            offset, true);
    }
}

static int
compare_edges (const void *a, const void *b)
{
  int64_t x = ((const struct shape_edge *)a)->offset;
  int64_t y = ((const struct shape_edge *)b)->offset;
  return (x > y) - (x < y);
}

static void
paint_block (const struct painter *painter, uint32_t object,
             struct shape_node *node)
{
  struct shape_run *run = painter->run;
  const struct shape_form *form = shape_form (painter->state, object);
  const struct ir_layout *layout
      = form->layout == IR_NONE || form->is_dead
            ? NULL
            : &run->unit->layouts.items[form->layout];
  size_t count = layout ? layout->members.count : 0;
  SHAPE_FOR_EACH_CELL_OF (cell, painter->state, object)
    count++;
  node->edges.items = shape_keep (run, count, sizeof *node->edges.items);
  SHAPE_FOR_EACH_CELL_OF (cell, painter->state, object)
    node->edges.items[node->edges.count++] = describe_value (
        painter, cell->value, cell->offset / 8, cell->size == 64);
  if (layout)
    add_gaps (painter, object, layout, node);
  qsort (node->edges.items, node->edges.count, sizeof *node->edges.items,
         compare_edges);

  node->size = form->is_open ? 0 : form->size;
  if (form->kind == SHAPE_LOCAL)
    node->variable = form->name;
  else if (form->kind == SHAPE_GLOBAL)
    {
      const struct ir_symbol *symbol = &run->unit->symbols.items[form->name];
      if (symbol->definition != IR_NONE && !(symbol->flags & IR_FUNCTION))
        node->variable = run->unit->globals.items[symbol->definition].variable;
    }
  node->kind = form->is_dead              ? SHAPE_NODE_DEAD
               : form->kind == SHAPE_HEAP ? SHAPE_NODE_HEAP
                                          : SHAPE_NODE_VARIABLE;
}

static void
paint_summary (const struct painter *painter, uint32_t object,
               struct shape_node *node)
{
  struct shape_run *run = painter->run;
  const struct shape_object *summary = &painter->state->objects.items[object];
  const struct shape_label *labels = run->rules->labels;
  int64_t next = IR_NONE, back = 0;
  bool is_tree = false;
  SHAPE_FOR_EACH_RULE (rule, run, &summary->grammar)
    for (uint32_t i = 0; rule->block.form.layout == summary->form.layout
                         && i < rule->atoms.count;
         i++)
      {
        const struct shape_atom *atom = &rule->atoms.items[i];
        node->size = rule->block.form.size;
        if (atom->kind == SHAPE_ATOM_PARENT)
          back = atom->offset / 8;
        if (atom->kind != SHAPE_ATOM_CHILD
            || labels[atom->label].target != summary->form.layout)
          continue;
        is_tree |= next != IR_NONE && next != atom->offset / 8;
        next = atom->offset / 8;
      }

  node->kind = is_tree ? SHAPE_NODE_TREE : SHAPE_NODE_LIST;
  node->edges.items
      = shape_keep (run, SHAPE_MAX_LABELS + 2, sizeof *node->edges.items);
  SHAPE_FOR_EACH_CELL_OF (cell, painter->state, object)
    {
      int64_t label
          = cell->offset == SHAPE_KEY_EXIT ? summary->form.exit : cell->offset;
      if (cell->offset == SHAPE_KEY_BACK && !is_tree)
        node->kind = SHAPE_NODE_DOUBLE_LIST;
      node->edges.items[node->edges.count++] = describe_value (
          painter, cell->value,
          cell->offset == SHAPE_KEY_BACK ? back : labels[label].offset / 8,
          true);
    }
}

static struct shape_node *
add_node (struct painter *painter)
{
  struct shape_node *node
      = &painter->graph.nodes.items[painter->graph.nodes.count++];
  node->variable = node->place = IR_NONE;
  node->typed_function = node->typed_register = IR_NONE;
  return node;
}

static void
paint_registers (struct painter *painter, uint32_t frame)
{
  const struct ir_unit *unit = painter->run->unit;
  const struct ir_function *function
      = &unit->functions.items[shape_form (painter->state, frame)->name];
  SHAPE_FOR_EACH_CELL_OF (cell, painter->state, frame)
    {
      if (cell->offset < 0 || cell->offset >= function->registers.count)
        continue;
      const struct ir_register *each
          = &function->registers.items[cell->offset];
      if (each->variable == IR_NONE)
        continue;
      struct shape_node *node = add_node (painter);
      node->kind = SHAPE_NODE_VARIABLE;
      node->variable = each->variable;
      node->place = unit->variables.items[each->variable].place;
      node->size = cell->size / 8;
      node->edges.count = 1;
      node->edges.items
          = shape_keep (painter->run, 1, sizeof *node->edges.items);
      node->edges.items[0]
          = describe_value (painter, cell->value, 0,
                            unit->types.items[each->type].kind == IR_POINTER);
    }
}

static bool
is_shown (const struct shape_state *state, uint32_t object)
{
  const struct shape_form *form = shape_form (state, object);
  if (form->kind == SHAPE_FRAME)
    return false;
  SHAPE_FOR_EACH_CELL (cell, state)
    if (cell->object == object
        || (shape_is_edge (cell->value) && cell->value.index == object))
      return true;
  return !form->is_dead && form->kind != SHAPE_GLOBAL;
}

struct shape_graph
shape_picture (struct shape_run *run, const struct shape_state *state,
               uint32_t culprit)
{
  uint32_t count = state->objects.count;
  struct painter painter
      = { run, state, { { 0 } }, shape_zeros (count, sizeof (uint32_t)) };
  painter.graph.nodes.items = shape_keep (run, count + state->cells.count,
                                          sizeof (struct shape_node));
  for (uint32_t i = 0; i < count; i++)
    painter.nodes[i] = i == culprit || is_shown (state, i)
                           ? add_node (&painter) - painter.graph.nodes.items
                           : IR_NONE;

  for (uint32_t i = 0; i < count; i++)
    {
      const struct shape_object *object = &state->objects.items[i];
      if (object->form.kind == SHAPE_FRAME && object->form.name != IR_NONE)
        paint_registers (&painter, i);
      if (painter.nodes[i] == IR_NONE)
        continue;
      struct shape_node *node = &painter.graph.nodes.items[painter.nodes[i]];
      node->place = object->place;
      node->typed_function = object->typed_function;
      node->typed_register = object->typed_register;
      node->is_culprit = i == culprit;
      (object->form.kind == SHAPE_SUMMARY ? paint_summary
                                          : paint_block) (&painter, i, node);
    }
  free (painter.nodes);
  return painter.graph;
}
