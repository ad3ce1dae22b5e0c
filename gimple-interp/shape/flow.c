/* Loop heads and live registers.  */

#include "flow.h"

#include <stdlib.h>
#include <string.h>

enum
{
  MAX_LIVE_WORDS = 100000
};

/* Mark the junctions.  ORDER gets the blocks that can be reached, each after
   its successors but for loop heads.  Gives their number.  */
static ir_index
search_blocks (const struct ir_function *function, uint8_t *junctions,
               ir_index *order)
{
  enum
  {
    UNSEEN,
    OPEN,
    DONE
  };
  struct visit
  {
    ir_index caller;
    uint32_t next_operand;
    uint8_t status;
  } *visits = shape_zeros (function->blocks.count, sizeof *visits);
  ir_index count = 0;
  visits[0] = (struct visit){ IR_NONE, 0, OPEN };
  for (ir_index block = 0; block != IR_NONE;)
    {
      const struct ir_instruction *last = ir_terminator (function, block);
      if (visits[block].next_operand == last->operand_count)
        {
          visits[block].status = DONE;
          order[count++] = block;
          block = visits[block].caller;
          continue;
        }
      struct ir_operand operand
          = ir_operands (function, last)[visits[block].next_operand++];
      ir_index next = operand.index;
      if (operand.kind != IR_LABEL)
        continue;
      if (visits[next].status == UNSEEN)
        {
          visits[next] = (struct visit){ block, 0, OPEN };
          block = next;
        }
      else if (visits[next].status == OPEN)
        junctions[next] = SHAPE_LOOP_HEAD;
      else if (junctions[next] == SHAPE_NO_JUNCTION)
        junctions[next] = SHAPE_MERGE;
    }
  free (visits);
  return count;
}

/* Set LIVE to what is live at the start of BLOCK.  */
static void
scan_block (const struct ir_function *function, struct shape_flow *flow,
            ir_index block, uint64_t *live)
{
  const struct ir_block *range = &function->blocks.items[block];
  memset (live, 0, flow->words * sizeof *live);
  for (ir_index i = range->first + range->count; i-- > range->first;)
    {
      const struct ir_instruction *each = &function->instructions.items[i];
      const struct ir_operand *operands = ir_operands (function, each);
      for (uint32_t j = 0; j < each->operand_count; j++)
        for (size_t k = 0; operands[j].kind == IR_LABEL && k < flow->words;
             k++)
          live[k] |= flow->live[operands[j].index * flow->words + k];
      for (uint32_t j = 0; j < each->operand_count; j++)
        flow->is_last_use[each->first_operand + j]
            = operands[j].kind == IR_REGISTER
              && !shape_is_member (live, operands[j].index);
      if (each->result != IR_NONE)
        {
          flow->is_unused[i] = !shape_is_member (live, each->result);
          live[each->result / 64] &= ~((uint64_t)1 << each->result % 64);
        }
      for (uint32_t j = 0; j < each->operand_count; j++)
        if (operands[j].kind == IR_REGISTER)
          live[operands[j].index / 64] |= (uint64_t)1
                                          << operands[j].index % 64;
    }
}

/* BLOCK's successors have been seen, but for loop heads.  */
static void
find_doom (const struct ir_function *function, struct shape_flow *flow,
           ir_index block)
{
  const struct ir_block *blocks = function->blocks.items;
  const struct ir_instruction *last = ir_terminator (function, block);
  const struct ir_operand *operands = ir_operands (function, last);
  bool is_doomed = last->opcode != IR_OP_RETURN;
  for (uint32_t i = 0; i < last->operand_count; i++)
    if (operands[i].kind == IR_LABEL)
      is_doomed &= flow->is_doomed[blocks[operands[i].index].first];
  memset (flow->is_doomed + blocks[block].first, is_doomed,
          blocks[block].count);
}

/* RANKS are the positions in the order of search_blocks.  */
static ir_index
common_dominator (const struct shape_flow *flow, const ir_index *ranks,
                  ir_index a, ir_index b)
{
  while (a != b)
    if (ranks[a] < ranks[b])
      a = flow->dominators[a];
    else
      b = flow->dominators[b];
  return a;
}

static void
find_dominators (const struct ir_function *function, struct shape_flow *flow,
                 const ir_index *order, ir_index count)
{
  ir_index blocks = function->blocks.count;
  ir_index *ranks = shape_zeros (blocks, sizeof *ranks);
  flow->dominators = shape_zeros (blocks, sizeof *flow->dominators);
  memset (flow->dominators + 1, 0xff, (blocks - 1) * sizeof (ir_index));
  for (ir_index i = 0; i < count; i++)
    ranks[order[i]] = i;
  for (bool has_changed = true; has_changed;)
    {
      has_changed = false;
      for (ir_index i = count; i-- > 0;)
        {
          const struct ir_instruction *last
              = ir_terminator (function, order[i]);
          const struct ir_operand *operands = ir_operands (function, last);
          for (uint32_t j = 0; j < last->operand_count; j++)
            if (operands[j].kind == IR_LABEL)
              {
                ir_index *known = &flow->dominators[operands[j].index];
                ir_index common
                    = *known == IR_NONE
                          ? order[i]
                          : common_dominator (flow, ranks, *known, order[i]);
                has_changed |= common != *known;
                *known = common;
              }
        }
    }
  free (ranks);
}

/* An initializer is the first store to a variable, if that is on the line of
   its declaration.  */
static void
find_homes (const struct ir_unit *unit, const struct ir_function *function,
            struct shape_flow *flow, const ir_index *order, ir_index count)
{
  const struct ir_place *places = unit->places.items;
  ir_index registers = function->registers.count;
  bool *is_set = shape_zeros (registers, sizeof *is_set);
  flow->homes = shape_zeros (registers, sizeof *flow->homes);
  memset (flow->homes, 0xff, registers * sizeof *flow->homes);
  for (ir_index i = 0; i < function->parameters.count; i++)
    if (function->parameters.items[i] < registers)
      is_set[function->parameters.items[i]] = true;
  while (count--)
    for (ir_index i = 0; i < function->blocks.items[order[count]].count; i++)
      {
        const struct ir_instruction *each
            = &function->instructions
                   .items[function->blocks.items[order[count]].first + i];
        if (each->result == IR_NONE || is_set[each->result])
          continue;
        is_set[each->result] = true;
        ir_index variable = function->registers.items[each->result].variable;
        ir_index place = variable == IR_NONE
                             ? IR_NONE
                             : unit->variables.items[variable].place;
        if (place != IR_NONE && each->place != IR_NONE
            && places[place].line == places[each->place].line)
          flow->homes[each->result] = order[count];
      }
  free (is_set);
}

bool
shape_is_out_of_scope (const struct shape_flow *flow, ir_index index,
                       ir_index block)
{
  ir_index home = flow->homes[index];
  if (home == IR_NONE)
    return false;
  while (block && block != home)
    block = flow->dominators[block];
  return block != home;
}

static struct shape_flow *
study (const struct ir_unit *unit, const struct ir_function *function,
       size_t words)
{
  struct shape_flow *flow = shape_zeros (1, sizeof *flow);
  ir_index blocks = function->blocks.count;
  flow->words = words;
  flow->junctions = shape_zeros (blocks, sizeof *flow->junctions);
  flow->live = shape_zeros (blocks * words, sizeof *flow->live);
  flow->is_last_use = shape_zeros (function->operands.count, sizeof (bool));
  flow->is_unused = shape_zeros (function->instructions.count, sizeof (bool));

  flow->is_doomed = shape_zeros (function->instructions.count, sizeof (bool));

  ir_index *order = shape_zeros (blocks, sizeof *order);
  uint64_t *live = shape_zeros (words, sizeof *live);
  ir_index count = search_blocks (function, flow->junctions, order);
  for (ir_index i = 0; i < count; i++)
    find_doom (function, flow, order[i]);
  find_dominators (function, flow, order, count);
  find_homes (unit, function, flow, order, count);
  for (bool has_grown = true; has_grown;)
    {
      has_grown = false;
      for (ir_index i = 0; i < count; i++)
        {
          uint64_t *known = flow->live + order[i] * words;
          scan_block (function, flow, order[i], live);
          has_grown |= memcmp (known, live, words * sizeof *live) != 0;
          memcpy (known, live, words * sizeof *live);
        }
    }
  free (live);
  free (order);
  return flow;
}

const struct shape_flow *
shape_flow (struct shape_run *run, ir_index index)
{
  const struct ir_function *function = &run->unit->functions.items[index];
  struct shape_flow **flow = &run->analysis->flows[index];
  size_t words = function->registers.count / 64 + 1;
  if (words * function->blocks.count > MAX_LIVE_WORDS)
    shape_doubt (run, "'%s' is too large", shape_string (run, function->name));
  else if (!*flow)
    *flow = study (run->unit, function, words);
  return *flow;
}

void
shape_free_flow (struct shape_flow *flow)
{
  if (!flow)
    return;
  free (flow->junctions);
  free (flow->live);
  free (flow->is_last_use);
  free (flow->is_unused);
  free (flow->is_doomed);
  free (flow->dominators);
  free (flow->homes);
  free (flow);
}
