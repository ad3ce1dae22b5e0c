/* Runs of bits in slots.  */

#include "lane.h"

/* How many of the LEFT bits from BIT on lie in the same slot.  */
static unsigned
piece_width (uint64_t bit, unsigned left)
{
  unsigned room = 64 - bit % 64;
  return left < room ? left : room;
}

struct vm_lane
vm_get_bits (const struct vm_value *slots, uint64_t bit, unsigned width)
{
  struct vm_lane lane = { 0, 0 };
  for (unsigned done = 0, count; done < width; done += count, bit += count)
    {
      const struct vm_value *slot = slots + bit / 64;
      count = piece_width (bit, width - done);
      uint64_t mask = UINT64_MAX >> (64 - count);
      lane.bits |= (vm_uint128)(slot->bits >> bit % 64 & mask) << done;
      lane.unset |= (vm_uint128)(slot->unset >> bit % 64 & mask) << done;
    }
  return lane;
}

void
vm_put_bits (struct vm_value *slots, uint64_t bit, unsigned width,
             struct vm_lane lane)
{
  for (unsigned done = 0, count; done < width; done += count, bit += count)
    {
      struct vm_value *slot = slots + bit / 64;
      count = piece_width (bit, width - done);
      uint64_t mask = UINT64_MAX >> (64 - count) << bit % 64;
      uint64_t bits = (uint64_t)(lane.bits >> done) << bit % 64;
      uint64_t unset = (uint64_t)(lane.unset >> done) << bit % 64;
      slot->bits = (slot->bits & ~mask) | (bits & mask);
      slot->unset = (slot->unset & ~mask) | (unset & mask);
    }
}
