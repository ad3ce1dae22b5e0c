/* The instructions that read the chunk map, and the chunks below it.  */

#include "chunk-map.h"

namespace memcheck
{

using std::to_string;

std::string
chunk_field (size_t offset, const asm_name &id)
{
  return "%%gs:" + to_string (offset) + "(," + id.word () + ','
         + to_string (MC_CHUNK_ID_SCALE) + ')';
}

std::string
map_entry (const asm_name &granule)
{
  return "%%gs:(," + granule.word () + ',' + to_string (sizeof (mc_chunk_id))
         + ')';
}

void
find_granule (assembly &code, const asm_name &address, const asm_name &granule,
              bool is_followed)
{
  const int unused_bits = is_followed ? 0 : 64 - MC_ADDRESS_BITS;
  code.hot (instruction ("movq", address.word (), granule.word ()));
  if (unused_bits)
    code.hot (instruction ("shlq", immediate (unused_bits), granule.word ()));
  code.hot (instruction ("shrq", immediate (unused_bits + MC_GRANULE_BITS),
                         granule.word ()));
}

void
read_map (assembly &code, const asm_name &origin, const asm_name &id,
          bool is_followed)
{
  find_granule (code, origin, id, is_followed);
  code.hot (instruction ("movslq", map_entry (id), id.word ()));
}

}
