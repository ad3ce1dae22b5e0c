/* The IR survives writing and reading, and no damage gets past the reader
   unless what it leaves is valid.  */

#include "ir/builder.h"
#include "ir/format.h"
#include "ir/print.h"
#include "ir/validate.h"
#include "outcome.h"

enum
{
  INT,
  POINTER,
  DOUBLE,
  ROUNDS = 20000
};

/* clang-format off */
#define REGISTER(index) { IR_REGISTER, index }
#define CONSTANT(index) { IR_CONSTANT, index }
#define LABEL(index) { IR_LABEL, index }
#define APPEND(table, ...) \
  IR_APPEND (table, ((__typeof__ (*(table).items)){ __VA_ARGS__ }))
#define EMIT(function, opcode, result, index, ...) \
  emit (function, opcode, result, index, (struct ir_operand[]){ __VA_ARGS__ }, \
        sizeof ((struct ir_operand[]){ __VA_ARGS__ }) \
            / sizeof (struct ir_operand))
/* clang-format on */

static void
emit (struct ir_function *function, enum ir_opcode opcode, ir_index result,
      ir_index index, const struct ir_operand *operands, uint32_t count)
{
  APPEND (function->instructions, .opcode = opcode, .result = result,
          .first_operand = function->operands.count, .operand_count = count,
          .index = index);
  for (uint32_t i = 0; i < count; i++)
    IR_APPEND (function->operands, operands[i]);
}

/* void *self = f;
   int f (int n) { switch (n) { case 7: n = f (n + 7); } return n; }  */
static struct ir_unit
sample (void)
{
  struct ir_unit unit = { 0 };
  unit.source = unit.directory = ir_add_string (&unit, "f.c");
  ir_index f = ir_add_string (&unit, "f"),
           self = ir_add_string (&unit, "self");
  ir_add_data (&unit, (uint64_t[]){ 0, 7 }, 2 * sizeof (uint64_t));
  APPEND (unit.types, IR_SIGNED, IR_SCALAR, { 0 }, 32, 1, 4, 4);
  APPEND (unit.types, IR_POINTER, IR_SCALAR, { 0 }, 64, 1, 8, 8);
  APPEND (unit.types, IR_FLOAT, IR_SCALAR, { 0 }, 64, 1, 8, 8);
  APPEND (unit.signatures, .result = INT, .fixed_count = 1);
  APPEND (unit.signatures.items[0].parameters, INT);
  APPEND (unit.places, unit.source, 2, 5);
  APPEND (unit.variables, self, 0, 0, 8, 8);
  APPEND (unit.layouts, .name = ir_add_string (&unit, "void *"), .size = 8);
  APPEND (unit.layouts.items[0].members, IR_NONE, IR_MEMBER_POINTER, IR_NONE,
          0, 8);
  APPEND (unit.constants, INT, 8, { IR_ADDRESS_NONE, IR_NONE, IR_NONE });
  APPEND (unit.constants, POINTER, 0, { IR_ADDRESS_SYMBOL, 0, IR_NONE });
  APPEND (unit.symbols, f, IR_PUBLIC | IR_FUNCTION, 0);
  APPEND (unit.symbols, self, IR_PUBLIC, 0);
  APPEND (unit.globals, .section = IR_NONE, .layout = 0);
  APPEND (unit.globals.items[0].relocations, 0, 8, false,
          { IR_ADDRESS_SYMBOL, 0, IR_NONE });

  struct ir_function body = { .name = f, .chain = IR_NONE };
  APPEND (body.parameters, 0);
  APPEND (body.registers, INT, IR_NONE, IR_NONE);
  APPEND (body.registers, DOUBLE, IR_NONE, IR_NONE);
  APPEND (body.blocks, 0, 1, false);
  APPEND (body.blocks, 1, 3, false);
  APPEND (body.blocks, 4, 1, false);
  EMIT (&body, IR_OP_SWITCH, IR_NONE, IR_NONE, REGISTER (0), LABEL (2),
        CONSTANT (0), CONSTANT (0), LABEL (1));
  EMIT (&body, IR_OP_ADD, 0, IR_NONE, REGISTER (0), CONSTANT (0));
  EMIT (&body, IR_OP_CALL, 0, 0, CONSTANT (1), REGISTER (0));
  EMIT (&body, IR_OP_JUMP, IR_NONE, IR_NONE, LABEL (2));
  EMIT (&body, IR_OP_RETURN, IR_NONE, IR_NONE, REGISTER (0));
  IR_APPEND (unit.functions, body);
  return unit;
}

/* Null if the bytes are a unit, and otherwise the reader's complaint.  The
   printer follows every index of one that passes.  */
static const char *
problem_of (const uint8_t *bytes, size_t size)
{
  static struct ir_reader reader;
  reader = (struct ir_reader){ bytes, bytes + size, calloc, "" };
  struct ir_unit unit;
  bool passes = ir_read (&reader, &unit);
  if (passes)
    {
      FILE *out = fmemopen (run_output, sizeof run_output, "w");
      ir_print (out, &unit);
      fclose (out);
    }
  ir_unit_free (&unit);
  return passes ? NULL : reader.problem;
}

static void
test_round_trip (const uint8_t *bytes, size_t size)
{
  struct ir_reader reader = { bytes, bytes + size, calloc, "" };
  struct ir_unit unit;
  EXPECT (ir_read (&reader, &unit) && reader.next == reader.end);
  size_t second_size;
  uint8_t *second = ir_write (&unit, &second_size);
  EXPECT (second_size == size && memcmp (bytes, second, size) == 0);
  free (second);
  ir_unit_free (&unit);

  EXPECT (!problem_of (bytes, size));
  EXPECT (strstr (run_output, "%0:i32 = add %0, 7\t; 2:5"));
  EXPECT (strstr (run_output, "8 bytes at 0 += @f"));
}

static void
test_accidents (uint8_t *bytes, size_t size)
{
  for (size_t i = 0; i < size; i++)
    {
      EXPECT (strstr (problem_of (bytes, i), "cut short"));
      bytes[i] ^= 1;
      EXPECT (problem_of (bytes, size));
      bytes[i] ^= 1;
    }
  ((struct ir_header *)bytes)->version++;
  EXPECT (strstr (problem_of (bytes, size), "from a newer memcheck"));
  ((struct ir_header *)bytes)->version--;
}

/* With the checksum made right, the rest is up to the validator.  */
static void
test_mutations (const uint8_t *bytes, size_t size)
{
  unsigned short seed[3] = { 1, 2, 3 };
  struct ir_header *header = malloc (size);
  uint8_t *body = (uint8_t *)(header + 1);
  unsigned passed = 0;
  for (unsigned round = 0; round < ROUNDS; round++)
    {
      memcpy (header, bytes, size);
      for (long left = nrand48 (seed) % 3; left >= 0; left--)
        body[nrand48 (seed) % header->size]
            = (uint8_t)(nrand48 (seed) % (round % 2 ? 256 : 16));
      header->checksum = ir_checksum (body, header->size);
      passed += !problem_of ((uint8_t *)header, size);
    }
  EXPECT (passed > 0 && passed < ROUNDS / 2);
  free (header);
}

#define EXPECT_INVALID(change, part) \
  do \
    { \
      struct ir_unit unit = sample (); \
      unit.change; \
      const char *found = ir_validate (&unit); \
      EXPECT (found &&strcmp (found, part) == 0); \
      ir_unit_free (&unit); \
    } \
  while (0)

#define BODY functions.items[0]

static void
test_rules (void)
{
  EXPECT_INVALID (types.items[INT].bits = 33, "type");
  EXPECT_INVALID (layouts.items[0].members.items[0].offset = 1, "layout");
  EXPECT_INVALID (BODY.registers.items[0].pointee = 1, "register");
  EXPECT_INVALID (constants.items[0].data = 13, "constant");
  EXPECT_INVALID (symbols.items[0].flags |= IR_ALIAS, "symbol");
  EXPECT_INVALID (globals.items[0].relocations.items[0].offset = 1, "global");
  EXPECT_INVALID (BODY.parameters.items[0] = 1, "parameter");
  EXPECT_INVALID (BODY.blocks.items[1].count = 2, "end of a block");
  EXPECT_INVALID (BODY.blocks.items[2].first = 3, "block");
  EXPECT_INVALID (BODY.instructions.items[1].result = 1, "instruction");
  EXPECT_INVALID (BODY.instructions.items[2].operand_count = 1, "instruction");
  EXPECT_INVALID (BODY.operands.items[1].index = 3, "instruction");
  EXPECT_INVALID (BODY.operands.items[2].kind = IR_REGISTER, "instruction");
}

int
main (void)
{
  struct ir_unit unit = sample ();
  size_t size;
  uint8_t *bytes = ir_write (&unit, &size);
  ir_unit_free (&unit);
  test_round_trip (bytes, size);
  test_accidents (bytes, size);
  test_mutations (bytes, size);
  test_rules ();
  free (bytes);
}
