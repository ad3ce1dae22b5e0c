/* The instructions that read the chunk map, and the chunks below it.  */

#ifndef MEMCHECK_CHUNK_MAP_H
#define MEMCHECK_CHUNK_MAP_H

#include "assembly.h"

namespace memcheck
{

/* Operands in memory.  */
std::string chunk_field (size_t offset, const asm_name &id);
std::string map_entry (const asm_name &granule);

/* Put the index of ADDRESS in the map into GRANULE.  Any bits may be in
   ADDRESS, since a look-up can come before the test that guards its use.  If
   it IS_FOLLOWED next, a fault in the map only stands in for the program's
   own.  */
void find_granule (assembly &code, const asm_name &address,
                   const asm_name &granule, bool is_followed = false);

/* Put the map's entry for ORIGIN into ID.  */
void read_map (assembly &code, const asm_name &origin, const asm_name &id,
               bool is_followed);

}

#endif
