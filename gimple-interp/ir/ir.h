/* The IR: one translation unit of GIMPLE, with nothing of GCC's left in it.

   Scalars whose address is never taken are typed registers, which can be set
   many times.  All else is memory, reached by a pointer and a byte offset:

       n->next->key += 1;       %1 = load %n, 8
                                %2 = load %1, 0
                                %3 = add %2, 1
                                store %1, %3, 0

   Tables refer to each other by index.  opcodes.def has the instructions.  */

#ifndef MEMCHECK_IR_H
#define MEMCHECK_IR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t ir_index;
#define IR_NONE UINT32_MAX

#define IR_TABLE(type) \
  struct \
  { \
    type *items; \
    ir_index count; \
  }

enum ir_kind
{
  IR_VOID,
  IR_SIGNED,
  IR_UNSIGNED,
  IR_POINTER,
  /* BITS is 16, 32, 64 or 128 for IEEE formats, and IR_X87_BITS.  */
  IR_FLOAT,
  /* Never in a register.  A SIZE of IR_VARIABLE_SIZE is given at run time.  */
  IR_AGGREGATE
};

#define IR_X87_BITS 80
#define IR_VARIABLE_SIZE UINT64_MAX

enum ir_shape
{
  IR_SCALAR,
  IR_COMPLEX,
  IR_VECTOR
};

/* How the System V ABI passes eight bytes of an aggregate.  */
enum ir_class
{
  IR_CLASS_NONE,
  IR_CLASS_INTEGER,
  IR_CLASS_SSE,
  /* The upper half of the register that has the eight bytes before.  */
  IR_CLASS_SSE_UPPER,
  IR_CLASS_X87,
  IR_CLASS_MEMORY
};

struct ir_type
{
  /* KIND and BITS are those of one of the LANES, each SIZE / LANES bytes.  */
  uint8_t kind;
  uint8_t shape;
  uint8_t classes[2];
  uint32_t bits;
  uint32_t lanes;
  uint32_t alignment;
  uint64_t size;
};

struct ir_signature
{
  ir_index result;
  /* Types.  Those from FIXED_COUNT on are variadic arguments of a call.  */
  IR_TABLE (ir_index) parameters;
  uint32_t fixed_count;
  bool is_variadic;
};

/* FILE is a string, or IR_NONE.  */
struct ir_place
{
  ir_index file;
  uint32_t line;
  uint32_t column;
};

/* A declaration.  NAME is a string, or IR_NONE.  */
struct ir_variable
{
  ir_index name;
  ir_index place;
  /* An enum mc_variable_kind.  */
  uint32_t kind;
  uint32_t alignment;
  uint64_t size;
};

enum ir_member_kind
{
  /* Numbers, or an array or a union that has no pointer in it.  */
  IR_MEMBER_DATA,
  IR_MEMBER_POINTER,
  /* A union or a long array that has pointers in it.  */
  IR_MEMBER_MIXED
};

struct ir_member
{
  /* A path such as `link.next' or `child[1]'.  IR_NONE if the type is no
     struct, and this is all of it.  */
  ir_index name;
  uint32_t kind;
  /* For a pointer, as that of a register.  */
  ir_index pointee;
  uint64_t offset;
  uint64_t size;
};

/* A type of the source.  It says what was declared, and binds no access.  */
struct ir_layout
{
  /* Such as `struct node'.  */
  ir_index name;
  /* Without a flexible array member.  */
  uint64_t size;
  /* By offset.  Those of inner structs and of short arrays are spelled out. */
  IR_TABLE (struct ir_member) members;
};

enum ir_address_kind
{
  IR_ADDRESS_NONE,
  /* Of SYMBOL.  */
  IR_ADDRESS_SYMBOL,
  /* Of block LABEL in the function SYMBOL.  */
  IR_ADDRESS_LABEL
};

/* An address that is known once the program is linked.  */
struct ir_address
{
  uint32_t kind;
  ir_index symbol;
  ir_index label;
};

/* The bytes of its type at DATA in the unit's data, plus ADDRESS.  */
struct ir_constant
{
  ir_index type;
  uint32_t data;
  struct ir_address address;
};

/* Add ADDRESS to the SIZE bytes at OFFSET, or subtract it.  */
struct ir_relocation
{
  uint64_t offset;
  uint32_t size;
  bool subtracts;
  struct ir_address address;
};

enum ir_symbol_flag
{
  IR_PUBLIC = 1,
  IR_WEAK = 2,
  IR_COMMON = 4,
  IR_FUNCTION = 8,
  IR_THREAD_LOCAL = 16,
  /* DEFINITION is another symbol of the unit.  */
  IR_ALIAS = 32,
  /* A body that serves only if no unit or library defines the name.  */
  IR_INLINE_ONLY = 64,
  /* Declared by a system header, or built in.  */
  IR_SYSTEM = 128
};

struct ir_symbol
{
  /* The assembler name.  A built-in function that no library has keeps its
     own, as __builtin_bswap32 and __atomic_load_4 do.  */
  ir_index name;
  uint32_t flags;
  /* A function or a global of the unit, or IR_NONE.  */
  ir_index definition;
};

/* DATA_SIZE bytes at DATA in the unit's data, then zeros.  */
struct ir_global
{
  ir_index variable;
  uint32_t data;
  uint32_t data_size;
  /* The string that names a section of the program's own, or IR_NONE.  */
  ir_index section;
  IR_TABLE (struct ir_relocation) relocations;
  /* Or IR_NONE.  */
  ir_index layout;
};

enum ir_opcode
{
#define IR_OPCODE(name, text, result, min, max) IR_OP_##name,
#include "opcodes.def"
#undef IR_OPCODE
  IR_OPCODE_COUNT
};

/* The outcomes in which a comparison holds: any set of these.  `!=' is
   IR_LESS | IR_GREATER | IR_UNORDERED, for integers too.  */
enum ir_relation
{
  IR_LESS = 1,
  IR_EQUAL = 2,
  IR_GREATER = 4,
  IR_UNORDERED = 8
};

enum ir_flag
{
  IR_WRAPS = 1,
  /* The sum is only a step of an access, and no value of the program's.  */
  IR_ADDRESSING = 2,
  /* The offset is the distance between two pointers, so the sum may belong to
     another area.  */
  IR_REBASES = 4,
  IR_WRITES = 8,
  IR_HAS_CHAIN = 16,
  IR_HAS_TARGET = 32,
  IR_FORWARDS = 64,
  IR_VOLATILE = 128
};

enum ir_operand_kind
{
  IR_REGISTER,
  IR_CONSTANT,
  /* A block of the function.  */
  IR_LABEL
};

struct ir_operand
{
  uint32_t kind : 2;
  ir_index index : 30;
};

struct ir_instruction
{
  uint16_t opcode;
  uint16_t flags;
  /* A register, or IR_NONE.  */
  ir_index result;
  /* A run of the function's operands.  */
  ir_index first_operand;
  uint32_t operand_count;
  ir_index place;
  ir_index index;
  int64_t number;
};

/* A run of the function's instructions.  */
struct ir_block
{
  ir_index first;
  uint32_t count;
  /* Its address is taken, for a computed or a nonlocal goto.  */
  bool is_addressed;
};

struct ir_register
{
  ir_index type;
  /* IR_NONE for a temporary.  */
  ir_index variable;
  /* The layout that it is declared to point to.  IR_NONE for void, for a
     function, for a type of unknown size, and for the exporter's own sums.  */
  ir_index pointee;
};

struct ir_local
{
  ir_index variable;
  /* Whether a pointer to it can outlive one statement of the program.  */
  bool is_addressed;
  /* Or IR_NONE.  */
  ir_index layout;
};

struct ir_function
{
  /* As the source has it.  */
  ir_index name;
  ir_index place;
  ir_index signature;
  /* For each parameter, a register or, if it is an aggregate, a local that
     begins as a copy of the argument.  */
  IR_TABLE (ir_index) parameters;
  /* The register of the static chain, or IR_NONE.  */
  ir_index chain;
  /* 0 if it is no constructor or destructor.  */
  uint32_t constructor_priority;
  uint32_t destructor_priority;
  /* It calls setjmp or its kin, or a nested function can jump into it.  */
  bool is_reentered;
  /* Declared artificial, as intrinsics are: reports show its caller.  */
  bool is_artificial;
  IR_TABLE (struct ir_register) registers;
  IR_TABLE (struct ir_local) locals;
  /* It starts at the first.  */
  IR_TABLE (struct ir_block) blocks;
  IR_TABLE (struct ir_instruction) instructions;
  IR_TABLE (struct ir_operand) operands;
};

struct ir_unit
{
  /* The main source file, and the folder that it was compiled in.  */
  ir_index source;
  ir_index directory;
  IR_TABLE (const char *) strings;
  IR_TABLE (uint8_t) data;
  IR_TABLE (struct ir_type) types;
  IR_TABLE (struct ir_signature) signatures;
  IR_TABLE (struct ir_place) places;
  IR_TABLE (struct ir_variable) variables;
  IR_TABLE (struct ir_layout) layouts;
  IR_TABLE (struct ir_constant) constants;
  IR_TABLE (struct ir_symbol) symbols;
  IR_TABLE (struct ir_global) globals;
  IR_TABLE (struct ir_function) functions;
};

static inline const struct ir_operand *
ir_operands (const struct ir_function *function,
             const struct ir_instruction *instruction)
{
  return function->operands.items + instruction->first_operand;
}

/* OPERAND is a register or a constant.  */
static inline const struct ir_type *
ir_type_of (const struct ir_unit *unit, const struct ir_function *function,
            struct ir_operand operand)
{
  return unit->types.items
         + (operand.kind == IR_REGISTER
                ? function->registers.items[operand.index].type
                : unit->constants.items[operand.index].type);
}

/* The position of CALL's first argument among its operands.  */
static inline uint32_t
ir_first_argument (const struct ir_instruction *call)
{
  return 1 + !!(call->flags & IR_HAS_CHAIN) + !!(call->flags & IR_HAS_TARGET);
}

/* The instruction that ends BLOCK.  */
static inline const struct ir_instruction *
ir_terminator (const struct ir_function *function, ir_index block)
{
  const struct ir_block *each = function->blocks.items + block;
  return function->instructions.items + each->first + each->count - 1;
}

/* Whether RELATION tells less from greater, as `<' does and `!=' does not.  */
static inline bool
ir_is_ordering (unsigned relation)
{
  return !(relation & IR_LESS) != !(relation & IR_GREATER);
}

#endif
