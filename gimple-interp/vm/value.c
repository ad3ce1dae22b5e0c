/* Values in the interpreter's registers.  */

#include "value.h"

#include "access.h"
#include "pools/pools.h"

struct mc_chunk vm_no_area = { .start = UINTPTR_MAX,
                               .read_end = -1,
                               .write_end = -1,
                               .kind = MC_CHUNK_UNUSED };

const struct ir_type vm_pointer_type = {
  .kind = IR_POINTER, .bits = 64, .lanes = 1, .alignment = 8, .size = 8
};

struct vm_value
vm_pointer (uintptr_t address)
{
  struct mc_chunk *area = mc_chunk_find (address);
  if (mc_chunk_is_block (area) && address > mc_chunk_end (area))
    area = &vm_no_area;
  else if (MC_UNLIKELY (mc_pools_exist))
    area = mc_pools_stand_in (address, area);
  return (struct vm_value){ address, 0, area };
}

void
vm_normalize (struct vm_value *value, const struct ir_type *type)
{
  bool is_signed = type->kind == IR_SIGNED;
  value->bits = vm_extend (value->bits, type->bits, is_signed);
  value->unset = vm_extend (value->unset, type->bits, is_signed);
  if (type->kind != IR_POINTER || value->unset)
    value->area = &vm_no_area;
  else if (!value->area || value->area == &vm_no_area)
    *value = vm_pointer (value->bits);
}
