/* The image of a frame.  */

#include "frames.h"

/* Each with its word and its note.  */
enum place
{
  /* The op that it is at, and the frame.  */
  POSITION,
  /* Nothing, and the function.  */
  FUNCTION,
  /* ON_RETURN and SERIAL, and the call.  */
  RETURN,
  /* The start and the area.  */
  ARGUMENTS,
  /* Each slot has two places: its set bits and its area, then its unset ones.
     The blocks from ALLOCA come after all slots, the last one first.  */
  SLOTS
};

#define ALLOCAS (UINT64_C (1) << 40)

enum use
{
  UNUSED,
  NUMBER,
  POINTER
};

/* For each slot of the frame at hand.  Otherwise all UNUSED.  */
static MC_ARRAY (uint8_t) uses;

static void
note_register (struct vm_value *slots, const struct ir_type *type, void *frame)
{
  uint8_t *use = uses.items + (slots - ((struct vm_frame *)frame)->slots);
  for (size_t i = vm_slot_count (type); i-- > 0;)
    use[i] = NUMBER;
  if (type->kind == IR_POINTER && !vm_is_wide (type))
    *use = POINTER;
}

static void
save_frame (struct explore_image *image, struct vm_frame *frame,
            const struct vm_op *op)
{
  const struct vm_function *function = frame->function;
  struct explore_pen pen = explore_open (image);
  explore_put (&pen, POSITION, (uintptr_t)op, (uintptr_t)frame);
  explore_put (&pen, FUNCTION, 0, (uintptr_t)function);
  /* A call site turns quick after its first call, to the same effect.  */
  explore_put (&pen, RETURN,
               (uint64_t)frame->serial << 32
                   | (frame->on_return == VM_RETURN_QUICKLY
                          ? VM_RETURN_TO_CALLER
                          : frame->on_return),
               (uintptr_t)frame->call);
  if (frame->arguments)
    explore_put (&pen, ARGUMENTS, frame->arguments->start,
                 (uintptr_t)frame->arguments);

  uint32_t slot = 0;
  for (; slot < function->body->locals.count; slot++)
    if (frame->slots[slot].bits)
      explore_put (&pen, SLOTS + 2 * slot, frame->slots[slot].bits,
                   (uintptr_t)frame->slots[slot].area);

  EXPLORE_RESERVE (uses, function->slot_count);
  vm_visit_registers (frame, op, explore_settings.keeps_pointers,
                      note_register, frame);
  for (; slot < function->slot_count; slot++)
    if (uses.items[slot])
      {
        const struct vm_value *value = &frame->slots[slot];
        explore_put (&pen, SLOTS + 2 * slot, value->bits & ~value->unset,
                     (uintptr_t)(uses.items[slot] == POINTER ? value->area
                                                             : &vm_no_area));
        explore_put (&pen, SLOTS + 2 * slot + 1, value->unset, 0);
        uses.items[slot] = UNUSED;
      }

  for (const struct vm_alloca *block = frame->allocas; block;
       block = block->previous)
    explore_put (&pen, 2 * ALLOCAS - block->number, block->area->start,
                 (uintptr_t)block);
  explore_close (&pen);
  frame->is_imaged = true;
}

static inline struct vm_frame *
frame_of (const struct explore_image *image)
{
  return (struct vm_frame *)image->entries.items[POSITION].note;
}

static void
restore_frame (const struct explore_image *image, struct vm_frame *caller)
{
  struct vm_frame *frame = frame_of (image);
  struct vm_function *function
      = (struct vm_function *)image->entries.items[FUNCTION].note;
  *frame = (struct vm_frame){ .caller = caller,
                              .function = function,
                              .is_imaged = true };
  for (uint32_t i = 0; i < function->cleared_slots; i++)
    frame->slots[i].bits = 0;

  EXPLORE_FOR_EACH_ENTRY (entry, image)
    if (entry->place == RETURN)
      {
        frame->on_return = (uint16_t)entry->word;
        frame->serial = entry->word >> 32;
        frame->call = (const struct vm_op *)entry->note;
      }
    else if (entry->place == ARGUMENTS)
      frame->arguments = (struct mc_chunk *)entry->note;
    else if (entry->place >= ALLOCAS)
      {
        frame->allocas = (struct vm_alloca *)entry->note;
        break;
      }
    else if (entry->place >= SLOTS)
      {
        struct vm_value *value = &frame->slots[(entry->place - SLOTS) / 2];
        if ((entry->place - SLOTS) % 2)
          value->unset = entry->word;
        else
          *value = (struct vm_value){ entry->word, 0,
                                      (struct mc_chunk *)entry->note };
      }
}

/* The number of THREAD's frames that have not run since they were imaged.
   Adds the number of the others to *RUN.  */
static inline size_t
count_idle (const struct explore_stack *stack, const struct vm_thread *thread,
            size_t *run)
{
  const struct vm_frame *frame = thread ? thread->frame : NULL;
  for (; frame && !frame->is_imaged; frame = frame->caller)
    ++*run;
  if (!frame)
    return 0;
  ++*run;
  size_t level = stack->images.count - 1;
  while (frame_of (stack->images.items[level]) != frame)
    level--;
  return level;
}

void
explore_stack_save (struct explore_stack *stack,
                    const struct vm_thread *thread)
{
  size_t run = 0, idle = count_idle (stack, thread, &run), depth = idle + run;
  while (stack->images.count > depth)
    explore_image_cut (stack->images.items[--stack->images.count], 0);
  if (!depth)
    return;
  EXPLORE_RESERVE (stack->images, depth);
  stack->images.count = depth;

  struct vm_frame *frame = thread->frame;
  const struct vm_op *op = thread->next;
  for (size_t level = depth; level-- > idle;
       op = frame->call, frame = frame->caller)
    {
      struct explore_image **image = &stack->images.items[level];
      if (!*image)
        *image = explore_image_new (stack->owner, EXPLORE_FIRST_FRAME + level,
                                    &stack->lowest_stale);
      save_frame (*image, frame, op);
    }
}

void
explore_stack_leave (struct explore_stack *stack,
                     const struct vm_thread *thread)
{
  size_t run = 0;
  stack->lowest_stale = EXPLORE_FIRST_FRAME + count_idle (stack, thread, &run);
}

void
explore_stack_restore (struct explore_stack *stack, struct vm_thread *thread,
                       size_t depth)
{
  struct explore_image **images = stack->images.items;
  stack->images.count = depth;
  if (!thread)
    return;
  for (size_t level = stack->lowest_stale - EXPLORE_FIRST_FRAME; level < depth;
       level++)
    restore_frame (images[level], level ? frame_of (images[level - 1]) : NULL);
  thread->frame = NULL;
  if (depth)
    {
      const struct explore_image *top = images[depth - 1];
      thread->frame = frame_of (top);
      thread->next = (const struct vm_op *)top->entries.items[POSITION].word;
    }
}
