/* A unit as bytes.  One walk both writes and reads, so they cannot differ.  */

#include "ir/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "ir/builder.h"
#include "ir/validate.h"

struct codec
{
  /* Null when writing.  */
  ir_allocator *allocate;
  const uint8_t *next;
  const uint8_t *end;
  bool has_failed;
  IR_TABLE (uint8_t) output;
};

enum
{
  DIGIT_BITS = 7,
  MORE_DIGITS = 1 << DIGIT_BITS
};

/* Write NUMBER, or read one.  Gives it, or 0 after a failure.  */
static inline uint64_t
code_number (struct codec *codec, uint64_t number)
{
  if (!codec->allocate)
    {
      uint64_t rest = number;
      for (; rest >= MORE_DIGITS; rest >>= DIGIT_BITS)
        IR_APPEND (codec->output, (uint8_t)(rest | MORE_DIGITS));
      IR_APPEND (codec->output, (uint8_t)rest);
      return number;
    }
  number = 0;
  for (unsigned shift = 0; shift < 64 && codec->next < codec->end;
       shift += DIGIT_BITS)
    {
      uint8_t byte = *codec->next++;
      number |= (uint64_t)(byte % MORE_DIGITS) << shift;
      if (byte < MORE_DIGITS)
        return number;
    }
  codec->has_failed = true;
  return 0;
}

/* The writer stores nothing, since its unit is constant.  */
#define CODE_BIASED(field, bias) \
  do \
    { \
      uint64_t number_ = code_number (codec, (field) + (bias)) - (bias); \
      if (codec->allocate) \
        (field) = number_; \
    } \
  while (0)

#define CODE(field) CODE_BIASED (field, 0)
/* So that IR_NONE takes one byte.  */
#define CODE_INDEX(field) CODE_BIASED (field, 1U)

/* Each item takes a byte at least, which bounds what a count can claim.  */
static ir_index
code_count (struct codec *codec, size_t count)
{
  count = code_number (codec, count);
  if (codec->allocate && count > (size_t)(codec->end - codec->next))
    codec->has_failed = true;
  return codec->has_failed ? 0 : (ir_index)count;
}

#define CODE_TABLE(table, code_item) \
  do \
    { \
      ir_index count_ = code_count (codec, (table).count); \
      if (codec->allocate && count_) \
        { \
          (table).items = (__typeof__ ((table).items))codec->allocate ( \
              count_, sizeof *(table).items); \
          (table).count = count_; \
        } \
      for (ir_index i_ = 0; i_ < count_; i_++) \
        code_item (codec, (table).items + i_); \
    } \
  while (0)

static void
code_byte (struct codec *codec, uint8_t *byte)
{
  if (codec->allocate)
    *byte = *codec->next++;
  else
    IR_APPEND (codec->output, *byte);
}

static void
code_string (struct codec *codec, const char **text)
{
  ir_index length = code_count (codec, *text ? strlen (*text) : 0);
  if (codec->allocate)
    *text = codec->allocate ((size_t)length + 1, 1);
  for (ir_index i = 0; i < length; i++)
    code_byte (codec, (uint8_t *)*text + i);
}

static void
code_index (struct codec *codec, ir_index *index)
{
  CODE_INDEX (*index);
}

static void
code_type (struct codec *codec, struct ir_type *type)
{
  CODE (type->kind);
  CODE (type->shape);
  CODE (type->classes[0]);
  CODE (type->classes[1]);
  CODE (type->bits);
  CODE (type->lanes);
  CODE (type->alignment);
  CODE (type->size);
}

static void
code_signature (struct codec *codec, struct ir_signature *signature)
{
  CODE_INDEX (signature->result);
  CODE_TABLE (signature->parameters, code_index);
  CODE (signature->fixed_count);
  CODE (signature->is_variadic);
}

static void
code_place (struct codec *codec, struct ir_place *place)
{
  CODE_INDEX (place->file);
  CODE (place->line);
  CODE (place->column);
}

static void
code_variable (struct codec *codec, struct ir_variable *variable)
{
  CODE_INDEX (variable->name);
  CODE_INDEX (variable->place);
  CODE (variable->kind);
  CODE (variable->alignment);
  CODE (variable->size);
}

static void
code_member (struct codec *codec, struct ir_member *member)
{
  CODE_INDEX (member->name);
  CODE (member->kind);
  CODE_INDEX (member->pointee);
  CODE (member->offset);
  CODE (member->size);
}

static void
code_layout (struct codec *codec, struct ir_layout *layout)
{
  CODE_INDEX (layout->name);
  CODE (layout->size);
  CODE_TABLE (layout->members, code_member);
}

static void
code_address (struct codec *codec, struct ir_address *address)
{
  CODE (address->kind);
  CODE_INDEX (address->symbol);
  CODE_INDEX (address->label);
}

static void
code_constant (struct codec *codec, struct ir_constant *constant)
{
  CODE_INDEX (constant->type);
  CODE (constant->data);
  code_address (codec, &constant->address);
}

static void
code_symbol (struct codec *codec, struct ir_symbol *symbol)
{
  CODE_INDEX (symbol->name);
  CODE (symbol->flags);
  CODE_INDEX (symbol->definition);
}

static void
code_relocation (struct codec *codec, struct ir_relocation *relocation)
{
  CODE (relocation->offset);
  CODE (relocation->size);
  CODE (relocation->subtracts);
  code_address (codec, &relocation->address);
}

static void
code_global (struct codec *codec, struct ir_global *global)
{
  CODE_INDEX (global->variable);
  CODE (global->data);
  CODE (global->data_size);
  CODE_INDEX (global->section);
  CODE_TABLE (global->relocations, code_relocation);
  CODE_INDEX (global->layout);
}

static void
code_register (struct codec *codec, struct ir_register *each)
{
  CODE_INDEX (each->type);
  CODE_INDEX (each->variable);
  CODE_INDEX (each->pointee);
}

static void
code_local (struct codec *codec, struct ir_local *local)
{
  CODE_INDEX (local->variable);
  CODE (local->is_addressed);
  CODE_INDEX (local->layout);
}

static void
code_block (struct codec *codec, struct ir_block *block)
{
  CODE (block->first);
  CODE (block->count);
  CODE (block->is_addressed);
}

static void
code_instruction (struct codec *codec, struct ir_instruction *instruction)
{
  CODE (instruction->opcode);
  CODE (instruction->flags);
  CODE_INDEX (instruction->result);
  CODE (instruction->first_operand);
  CODE (instruction->operand_count);
  CODE_INDEX (instruction->place);
  CODE_INDEX (instruction->index);
  CODE (instruction->number);
}

static void
code_operand (struct codec *codec, struct ir_operand *operand)
{
  uint64_t both
      = code_number (codec, (uint64_t)operand->index << 2 | operand->kind);
  if (codec->allocate)
    *operand = (struct ir_operand){ both & 3, both >> 2 };
}

static void
code_function (struct codec *codec, struct ir_function *function)
{
  CODE_INDEX (function->name);
  CODE_INDEX (function->place);
  CODE_INDEX (function->signature);
  CODE_TABLE (function->parameters, code_index);
  CODE_INDEX (function->chain);
  CODE (function->constructor_priority);
  CODE (function->destructor_priority);
  CODE (function->is_reentered);
  CODE (function->is_artificial);
  CODE_TABLE (function->registers, code_register);
  CODE_TABLE (function->locals, code_local);
  CODE_TABLE (function->blocks, code_block);
  CODE_TABLE (function->instructions, code_instruction);
  CODE_TABLE (function->operands, code_operand);
}

static void
code_unit (struct codec *codec, struct ir_unit *unit)
{
  CODE_INDEX (unit->source);
  CODE_INDEX (unit->directory);
  CODE_TABLE (unit->strings, code_string);
  CODE_TABLE (unit->data, code_byte);
  CODE_TABLE (unit->types, code_type);
  CODE_TABLE (unit->signatures, code_signature);
  CODE_TABLE (unit->places, code_place);
  CODE_TABLE (unit->variables, code_variable);
  CODE_TABLE (unit->layouts, code_layout);
  CODE_TABLE (unit->constants, code_constant);
  CODE_TABLE (unit->symbols, code_symbol);
  CODE_TABLE (unit->globals, code_global);
  CODE_TABLE (unit->functions, code_function);
}

/* FNV-1a.  */
uint64_t
ir_checksum (const uint8_t *bytes, size_t size)
{
  uint64_t hash = 0xcbf29ce484222325;
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ bytes[i]) * 0x100000001b3;
  return hash;
}

uint8_t *
ir_write (const struct ir_unit *unit, size_t *size)
{
  struct ir_header header = { .magic = IR_MAGIC, .version = IR_VERSION };
  struct codec codec
      = { .output = { ir_grow (NULL, 1, 0, sizeof header), sizeof header } };
  code_unit (&codec, (struct ir_unit *)unit);
  *size = codec.output.count;
  header.size = (uint32_t)(*size - sizeof header);
  header.checksum
      = ir_checksum (codec.output.items + sizeof header, header.size);
  return memcpy (codec.output.items, &header, sizeof header);
}

__attribute__ ((format (printf, 2, 3))) static bool
refuse (struct ir_reader *reader, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (reader->problem, sizeof reader->problem, format, arguments);
  va_end (arguments);
  return false;
}

bool
ir_read (struct ir_reader *reader, struct ir_unit *unit)
{
  *unit = (struct ir_unit){ 0 };
  struct ir_header header;
  size_t size = (size_t)(reader->end - reader->next);
  if (size < sizeof header)
    return refuse (reader, "is damaged: its IR is cut short");
  memcpy (&header, reader->next, sizeof header);
  const uint8_t *body = reader->next + sizeof header;
  if (memcmp (header.magic, IR_MAGIC, sizeof header.magic) != 0)
    return refuse (reader, "is damaged: its IR has no header");
  if (header.version != IR_VERSION)
    return refuse (reader,
                   "is from %s memcheck: its IR has version %u, and this one "
                   "reads version %d; compile it again",
                   header.version > IR_VERSION ? "a newer" : "an older",
                   header.version, IR_VERSION);
  if (header.size > size - sizeof header)
    return refuse (reader, "is damaged: its IR is cut short");
  if (header.checksum != ir_checksum (body, header.size))
    return refuse (reader, "is damaged: its IR has the wrong checksum");

  struct codec codec = { .allocate = reader->allocate,
                         .next = body,
                         .end = body + header.size };
  code_unit (&codec, unit);
  if (codec.has_failed || codec.next != codec.end)
    return refuse (reader, "is damaged: its IR's tables have the wrong size");
  const char *part = ir_validate (unit);
  if (part)
    return refuse (reader, "is damaged: its IR has an invalid %s", part);
  reader->next = codec.end;
  return true;
}
