/* How the System V ABI passes values, in terms that libffi knows.

   The arguments of a call lie in a row, as in memory: its image.  libffi gets
   pieces of that, each either a register's worth or a block for the stack:

       void f (struct { int i; double d; }, long double);

       image    [ i . d ] [ long double ]
       pieces   uint64, double, a block of 16 bytes

   So unions, packed structs and __int128 need no description of their own.  */

#ifndef MEMCHECK_VM_PASSING_H
#define MEMCHECK_VM_PASSING_H

#include <ffi.h>

#include "value.h"

#define VM_WORD_REGISTERS 6
#define VM_SSE_REGISTERS 8
#define VM_EIGHTBYTE sizeof (uint64_t)
#define VM_STACK_ALIGNMENT 16

/* The registers that a value takes, if there are enough left.  */
struct vm_passing
{
  /* An enum ir_class for each eight bytes.  */
  uint8_t classes[2];
  uint8_t words;
  uint8_t sses;
  bool is_in_memory;
  /* It takes all 16 bytes of one register, which libffi cannot do.  */
  bool is_whole_sse;
};

struct vm_passing vm_passing_of (const struct ir_type *type);

struct vm_call_layout
{
  ffi_cif cif;
  /* Where each argument and each piece lies in the image.  */
  size_t *argument_offsets;
  size_t *piece_offsets;
  size_t image_size;
  /* The image starts with a pointer to the place for the result.  */
  bool returns_in_memory;
  /* Each argument is in registers, and the result in at most one.  */
  bool is_in_registers;
  /* What keeps libffi from making or taking the call, or null.  */
  const char *obstacle;
};

/* The indices in SIGNATURE are those of TYPES.  */
void vm_lay_out (struct vm_call_layout *layout,
                 const struct ir_signature *signature,
                 const struct ir_type *types);

/* Between the slots and the bytes of a value that is no aggregate.  Both move
   whole eightbytes.  Bytes count as set.  */
void vm_to_bytes (void *bytes, const struct ir_type *type,
                  const struct vm_value *slots);
void vm_from_bytes (struct vm_value *slots, const struct ir_type *type,
                    const void *bytes);

/* Whether TYPE is an integer or a pointer of one slot.  */
static inline bool
vm_is_word (const struct ir_type *type)
{
  return type->kind >= IR_SIGNED && type->kind <= IR_POINTER
         && !vm_is_wide (type);
}

/* A value of such a TYPE, from a register whose high bits are arbitrary.  */
static inline struct vm_value
vm_from_word (uint64_t word, const struct ir_type *type)
{
  return type->kind == IR_POINTER
             ? vm_pointer (word)
             : vm_integer (
                 vm_extend (word, type->bits, type->kind == IR_SIGNED));
}

#endif
