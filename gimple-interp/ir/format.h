/* A unit as bytes, in a section of an object file:

       struct ir_header | the fields of struct ir_unit, in their order

   Each number is an LEB128, and each table is its count and then its items.
   `ld -r' puts several units in a row.  */

#ifndef MEMCHECK_IR_FORMAT_H
#define MEMCHECK_IR_FORMAT_H

#include "ir.h"

#define IR_SECTION ".memcheck.ir"
#define IR_MAGIC "memchkIR"

/* Raise this with each change to ir.h, opcodes.def or format.c.  */
#define IR_VERSION 1

/* Every version begins with MAGIC and VERSION.  */
struct ir_header
{
  char magic[sizeof IR_MAGIC - 1];
  uint32_t version;
  /* Both are of the bytes that follow.  */
  uint32_t size;
  uint64_t checksum;
};

uint64_t ir_checksum (const uint8_t *bytes, size_t size);

/* Gives *SIZE bytes from malloc.  */
uint8_t *ir_write (const struct ir_unit *unit, size_t *size);

/* Gives zeros, and never fails.  */
typedef void *ir_allocator (size_t count, size_t size);

struct ir_reader
{
  const uint8_t *next;
  const uint8_t *end;
  ir_allocator *allocate;
  /* After a failure, what to say of the file, such as "is damaged: ...".  */
  char problem[200];
};

/* Read and validate the unit at NEXT, and move past it.  UNIT does not point
   into the bytes.  After a failure, it is fit only to be freed.  */
bool ir_read (struct ir_reader *reader, struct ir_unit *unit);

#endif
