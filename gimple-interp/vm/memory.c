/* The program's memory, as the interpreter reads and writes it.  */

#include "memory.h"

#include <string.h>

#include "bitmap.h"
#include "diagnose.h"
#include "host.h"
#include "partial.h"
#include "strays.h"
#include "uses.h"

struct vm_range vm_unobserved = { 0, SIZE_MAX };
void (*vm_observer) (struct mc_chunk *area, uintptr_t address, size_t size,
                     bool is_write);

static __attribute__ ((noinline)) struct mc_chunk *
judge (struct vm_value pointer, size_t size, bool is_write)
{
  if (pointer.unset && vm_report_unset (MC_USE_ADDRESS))
    return NULL;
  struct mc_access access = { .site = vm_site (),
                              .address = pointer.bits,
                              .size = size,
                              .is_write = is_write };
  if (!mc_chunk_is_block (pointer.area))
    return mc_access_judge (&access, pointer.area);
  mc_diagnose_access (&access, pointer.area);
  return NULL;
}

struct mc_chunk *
vm_check (struct vm_value pointer, size_t size, bool is_write)
{
  struct mc_chunk *area = pointer.area;
  if (pointer.unset || !mc_access_fits (area, pointer.bits, size, is_write))
    area = judge (pointer, size, is_write);
  if (area && vm_observer)
    vm_observer (area, pointer.bits, size, is_write);
  return area;
}

/* The SIZE <= 8 bytes at ADDRESS, which have passed their check.  */
static struct vm_value
read_bytes (const struct mc_chunk *area, uintptr_t address, size_t size)
{
  struct vm_value value = vm_integer (0);
  memcpy (&value.bits, (const void *)address, size);
  if (mc_is_tracked (area)
      && (mc_may_be_partial (area, address, size)
          || mc_scalar_shadow (area, address, size, value.bits)))
    value.unset
        = __memcheck_load_bits ((const void *)address, 0, 8 * size, false);
  return value;
}

/* Whether some byte of UNSET has both set and unset bits.  */
static bool
splits_a_byte (uint64_t unset)
{
  return (unset ^ unset >> 1) & UINT64_C (0x7f7f7f7f7f7f7f7f);
}

static void
write_bytes (struct mc_chunk *area, uintptr_t address, size_t size,
             struct vm_value value)
{
  uint64_t unset = value.unset & mc_low_bits (8 * size);
  uint64_t bits
      = splits_a_byte (unset)
            ? __memcheck_store_bits ((void *)address, 0, 8 * size, false,
                                     unset, value.bits)
            : mc_scalar_store (area, address, size, value.bits, unset);
  memcpy ((void *)address, &bits, size);
}

/* How many bytes of slot I of a value of TYPE count.  */
static size_t
bytes_in_slot (const struct ir_type *type, size_t i)
{
  const unsigned x87_rest = 2;
  if (type->kind == IR_FLOAT && type->bits == IR_X87_BITS && i % 2)
    return x87_rest;
  size_t rest = type->size - i * sizeof (uint64_t);
  return rest < sizeof (uint64_t) ? rest : sizeof (uint64_t);
}

void
vm_load (struct vm_value *slots, const struct ir_type *type,
         struct vm_value pointer)
{
  const struct mc_chunk *area = vm_check (pointer, type->size, false);
  for (size_t i = 0; i < vm_slot_count (type); i++)
    slots[i] = area ? read_bytes (area, pointer.bits + i * sizeof (uint64_t),
                                  bytes_in_slot (type, i))
                    : vm_integer (0);
  if (vm_is_wide (type))
    return;
  if (type->kind == IR_POINTER && !slots->unset)
    *slots = vm_recall_pointer (pointer.bits, slots->bits);
  else
    vm_normalize (slots, type);
}

void
vm_store (struct vm_value pointer, const struct ir_type *type,
          const struct vm_value *slots)
{
  struct mc_chunk *area = vm_check (pointer, type->size, true);
  if (!area)
    return;
  for (size_t i = 0; i < vm_slot_count (type); i++)
    {
      struct vm_value value = slots[i];
      /* A _Bool has one bit, but is unset as a byte.  */
      if (type->shape == IR_SCALAR && type->bits == 1 && value.unset)
        value.unset = UINT64_MAX;
      write_bytes (area, pointer.bits + i * sizeof (uint64_t),
                   bytes_in_slot (type, i), value);
    }
  if (type->kind == IR_POINTER && !vm_is_wide (type) && !slots->unset)
    vm_note_pointer (pointer.bits, *slots);
}

static struct ir_type
word_type (size_t size)
{
  return (struct ir_type){ .kind = IR_UNSIGNED,
                           .bits = 8 * size,
                           .lanes = 1,
                           .alignment = size,
                           .size = size };
}

uint64_t
vm_load_word (struct vm_value pointer, size_t size)
{
  struct ir_type type = word_type (size);
  struct vm_value value;
  vm_load (&value, &type, pointer);
  if (value.unset)
    vm_report_unset (MC_USE_BRANCH);
  return value.bits;
}

void
vm_store_word (struct vm_value pointer, size_t size, uint64_t word)
{
  struct ir_type type = word_type (size);
  struct vm_value value = vm_integer (word);
  vm_store (pointer, &type, &value);
}

struct vm_value
vm_load_pointer (struct vm_value pointer)
{
  struct vm_value value;
  vm_load (&value, &vm_pointer_type, pointer);
  return value;
}

void
vm_store_pointer (struct vm_value pointer, struct vm_value value)
{
  vm_store (pointer, &vm_pointer_type, &value);
}

/* A field of 64 bits can meet nine bytes.  */
typedef unsigned __int128 field_bits;

struct vm_value
vm_load_bits (struct vm_value pointer, int64_t bit, unsigned width)
{
  unsigned first = bit & 7, size = (first + width + 7) / 8;
  pointer = vm_offset (pointer, bit >> 3);
  struct vm_value value = vm_integer (0);
  if (!vm_check (pointer, size, false))
    return value;
  field_bits bytes = 0;
  memcpy (&bytes, (const void *)pointer.bits, size);
  value.bits = (uint64_t)(bytes >> first) & mc_low_bits (width);
  value.unset
      = __memcheck_load_bits ((const void *)pointer.bits, first, width, false);
  return value;
}

void
vm_store_bits (struct vm_value pointer, int64_t bit, unsigned width,
               struct vm_value value)
{
  unsigned first = bit & 7, size = (first + width + 7) / 8;
  pointer = vm_offset (pointer, bit >> 3);
  if (!vm_check (pointer, size, true))
    return;
  void *start = (void *)pointer.bits;
  field_bits mask = (field_bits)mc_low_bits (width) << first, bytes = 0;
  field_bits field = __memcheck_store_bits (start, first, width, false,
                                            value.unset, value.bits);
  memcpy (&bytes, start, size);
  bytes = (bytes & ~mask) | (field << first & mask);
  memcpy (start, &bytes, size);
}

void
vm_copy (struct vm_value to, struct vm_value from, size_t size)
{
  if (size && !vm_check (from, size, false))
    return vm_write (to, NULL, size);
  if (!size || !vm_check (to, size, true))
    return;
  memmove ((void *)to.bits, (const void *)from.bits, size);
  __memcheck_copy_state ((void *)to.bits, (const void *)from.bits, size,
                         false);
  if (vm_stray_count)
    vm_copy_strays (to.bits, from.bits, size);
}

void
vm_write (struct vm_value to, const void *bytes, size_t size)
{
  if (!size || !vm_check (to, size, true))
    return;
  if (bytes)
    memcpy ((void *)to.bits, bytes, size);
  else
    memset ((void *)to.bits, 0, size);
  __memcheck_mark_set ((void *)to.bits, size, false);
}
