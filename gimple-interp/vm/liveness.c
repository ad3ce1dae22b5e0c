/* Which registers may yet be read.  Only scans and saved states ask, so it is
   found on demand.  */

#include "machine.h"

#include <stdlib.h>
#include <string.h>

#include "bytecode.h"
#include "host.h"
#include "slots.h"

/* Registers, without two that share a slot.  */
struct register_list
{
  uint32_t count;
  ir_index items[];
};

struct vm_liveness
{
  /* For each register that is live into some block, its bit in the sets.  */
  uint32_t *bit_of;
  ir_index *register_of;
  size_t words;
  uint64_t *live_in;
  /* For each op, or null.  */
  const struct register_list **at_op;
};

static uint64_t *
set_of (const struct vm_liveness *liveness, ir_index block)
{
  return liveness->live_in + block * liveness->words;
}

/* Number the registers that some block reads before it writes them.  */
static void
number_registers (struct vm_liveness *liveness, const struct ir_function *body)
{
  ir_index *set_in = vm_scratch (body->registers.count, sizeof *set_in);
  uint32_t count = 0;
  memset (liveness->bit_of, 0xff, body->registers.count * sizeof (uint32_t));
  for (ir_index b = 0; b < body->blocks.count; b++)
    for (uint32_t i = 0; i < body->blocks.items[b].count; i++)
      {
        const struct ir_instruction *instruction
            = body->instructions.items + body->blocks.items[b].first + i;
        const struct ir_operand *operand = ir_operands (body, instruction);
        for (uint32_t k = 0; k < instruction->operand_count; k++, operand++)
          if (operand->kind == IR_REGISTER && set_in[operand->index] != b + 1
              && liveness->bit_of[operand->index] == IR_NONE)
            {
              liveness->bit_of[operand->index] = count;
              liveness->register_of[count++] = operand->index;
            }
        if (instruction->result != IR_NONE)
          set_in[instruction->result] = b + 1;
      }
  liveness->words = count / 64 + 1;
  free (set_in);
}

static void
add_block (uint64_t *set, const struct vm_liveness *liveness, ir_index block)
{
  for (size_t w = 0; w < liveness->words; w++)
    set[w] |= set_of (liveness, block)[w];
}

static void
find_live_out (uint64_t *set, const struct vm_liveness *liveness,
               const struct ir_function *body, const struct ir_block *block)
{
  const struct ir_instruction *last
      = ir_terminator (body, block - body->blocks.items);
  const struct ir_operand *operands = ir_operands (body, last);
  memset (set, 0, liveness->words * sizeof *set);
  for (uint32_t k = 0; k < last->operand_count; k++)
    if (operands[k].kind == IR_LABEL)
      add_block (set, liveness, operands[k].index);
  if (last->opcode == IR_OP_GOTO)
    for (ir_index b = 0; b < body->blocks.count; b++)
      if (body->blocks.items[b].is_addressed)
        add_block (set, liveness, b);
}

/* Go back from the end of BLOCK to just before FIRST, and tell NOTE of each
   register that becomes live or dead.  */
static void
walk_back (const struct ir_function *body, const struct ir_block *block,
           ir_index first,
           void (*note) (ir_index reg, bool is_live, void *data), void *data)
{
  for (ir_index i = block->first + block->count; i-- > first;)
    {
      const struct ir_instruction *instruction = body->instructions.items + i;
      const struct ir_operand *operands = ir_operands (body, instruction);
      if (instruction->result != IR_NONE)
        note (instruction->result, false, data);
      for (uint32_t k = 0; k < instruction->operand_count; k++)
        if (operands[k].kind == IR_REGISTER)
          note (operands[k].index, true, data);
    }
}

struct numbered_set
{
  const uint32_t *bit_of;
  uint64_t *words;
};

static void
note_in_set (ir_index reg, bool is_live, void *data)
{
  const struct numbered_set *set = data;
  uint32_t bit = set->bit_of[reg];
  if (bit != IR_NONE)
    set->words[bit / 64] = (set->words[bit / 64] & ~(UINT64_C (1) << bit % 64))
                           | (uint64_t)is_live << bit % 64;
}

static struct vm_liveness *
solve (const struct vm_function *function)
{
  const struct ir_function *body = function->body;
  struct vm_liveness *liveness = vm_allocate (1, sizeof *liveness);
  liveness->bit_of = vm_allocate (body->registers.count, sizeof (uint32_t));
  liveness->register_of
      = vm_allocate (body->registers.count, sizeof (ir_index));
  liveness->at_op = vm_allocate (function->op_count, sizeof (void *));
  number_registers (liveness, body);
  size_t size = liveness->words * sizeof (uint64_t);
  liveness->live_in = vm_allocate (body->blocks.count, size);

  struct numbered_set set = { liveness->bit_of, vm_scratch (1, size) };
  for (bool changed = true; changed;)
    {
      changed = false;
      for (ir_index b = body->blocks.count; b-- > 0;)
        {
          const struct ir_block *block = body->blocks.items + b;
          find_live_out (set.words, liveness, body, block);
          walk_back (body, block, block->first, note_in_set, &set);
          changed |= memcmp (set_of (liveness, b), set.words, size) != 0;
          memcpy (set_of (liveness, b), set.words, size);
        }
    }
  free (set.words);
  return liveness;
}

static void
note_in_flags (ir_index reg, bool is_live, void *flags)
{
  ((bool *)flags)[reg] = is_live;
}

static void
find_live (bool *is_live, const struct vm_function *function, size_t op)
{
  const struct ir_function *body = function->body;
  const struct vm_liveness *liveness = function->liveness;
  ir_index first
      = (ir_index)(function->sources[op] - body->instructions.items);
  const struct ir_block *block = body->blocks.items;
  while (first - block->first >= block->count)
    block++;
  if (function->block_starts[block - body->blocks.items] == op)
    first = block->first;

  uint64_t *set = vm_scratch (liveness->words, sizeof *set);
  find_live_out (set, liveness, body, block);
  for (size_t bit = 0; bit < 64 * liveness->words; bit++)
    if (set[bit / 64] >> bit % 64 & 1)
      is_live[liveness->register_of[bit]] = true;
  walk_back (body, block, first, note_in_flags, is_live);
  /* A jump back into the frame may need any of its variables.  */
  for (ir_index reg = 0; body->is_reentered && reg < body->registers.count;
       reg++)
    is_live[reg] |= liveness->bit_of[reg] != IR_NONE;
  free (set);
}

static const struct register_list *
list_live (const struct vm_function *function, size_t op)
{
  const struct ir_function *body = function->body;
  const struct ir_type *types = function->unit->ir->types.items;
  bool *is_live = vm_scratch (body->registers.count, sizeof *is_live);
  find_live (is_live, function, op);

  /* Of those that share a slot, a pointer tells the most.  */
  ir_index *holder = vm_scratch (function->slot_count, sizeof *holder);
  uint32_t count = 0;
  for (ir_index reg = 0; reg < body->registers.count; reg++)
    {
      uint32_t slot = function->slots[reg];
      if (!is_live[reg] || slot < body->locals.count)
        continue;
      count += !holder[slot];
      if (!holder[slot]
          || types[body->registers.items[reg].type].kind == IR_POINTER)
        holder[slot] = reg + 1;
    }
  struct register_list *list
      = vm_allocate (1, sizeof *list + count * sizeof *list->items);
  for (uint32_t slot = 0; slot < function->slot_count; slot++)
    if (holder[slot])
      list->items[list->count++] = holder[slot] - 1;
  free (holder);
  free (is_live);
  return list;
}

void
vm_visit_registers (struct vm_frame *frame, const struct vm_op *op, bool named,
                    void (*visit) (struct vm_value *slots,
                                   const struct ir_type *type, void *data),
                    void *data)
{
  struct vm_function *function = frame->function;
  const struct ir_function *body = function->body;
  const struct ir_type *types = function->unit->ir->types.items;
  if (!function->liveness)
    function->liveness = solve (function);
  const struct register_list **list
      = &function->liveness->at_op[op - function->code];
  if (!*list)
    *list = list_live (function, op - function->code);

  for (uint32_t i = 0; i < (*list)->count; i++)
    {
      ir_index reg = (*list)->items[i];
      visit (frame->slots + function->slots[reg],
             types + body->registers.items[reg].type, data);
    }
  if (function->target_slot != IR_NONE)
    visit (frame->slots + function->target_slot, &vm_pointer_type, data);
  for (ir_index reg = 0; named && reg < body->registers.count; reg++)
    {
      struct vm_value *slot = frame->slots + function->slots[reg];
      const struct ir_type *type = types + body->registers.items[reg].type;
      /* Other integers would only tell apart states that are alike.  */
      if (vm_is_holder (body->registers.items + reg, type) && slot->bits
          && (type->kind == IR_POINTER
              || mc_chunk_find (slot->bits)->kind == MC_CHUNK_HEAP))
        visit (slot, type, data);
    }
}
