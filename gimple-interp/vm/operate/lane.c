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
      count = piece_width (bit, width - done);
      struct vm_lane piece = vm_get_piece (slots, bit, count);
      lane.bits |= piece.bits << done;
      lane.unset |= piece.unset << done;
    }
  return lane;
}

void
vm_put_bits (struct vm_value *slots, uint64_t bit, unsigned width,
             struct vm_lane lane)
{
  for (unsigned done = 0, count; done < width; done += count, bit += count)
    {
      count = piece_width (bit, width - done);
      vm_put_piece (slots, bit, count,
                    (struct vm_lane){ lane.bits >> done, lane.unset >> done });
    }
}
