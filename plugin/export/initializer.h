/* The first value of a static variable, as bytes and relocations.

       static struct { int n; char *p; } v = { 7, name + 2 };

   has the bytes 07 00 00 00 00 00 00 00 02 00 ..., and a relocation that adds
   the address of NAME at offset 8.  */

#ifndef MEMCHECK_INITIALIZER_H
#define MEMCHECK_INITIALIZER_H

#include "unit-builder.h"

namespace memcheck
{

class initializer
{
public:
  initializer (unit_builder &unit, tree decl);

  /* Zeros follow.  */
  std::string bytes;
  std::vector<ir_relocation> relocations;
  bool is_valid = true;

private:
  /* Offsets and sizes are in bytes.  */
  void add (tree value, uint64_t offset, uint64_t size, bool is_reversed);
  void add_elements (tree constructor, uint64_t offset, uint64_t size);
  void add_fields (tree constructor, uint64_t offset);
  void add_bit_field (tree value, uint64_t bit, unsigned width,
                      bool is_reversed);
  uint64_t add_addresses (tree value, const ir_relocation &where);
  unsigned char *room (uint64_t offset, uint64_t size);

  unit_builder &m_unit;
  location_t m_location;
};

/* The bytes of the STRING_CST TEXT, with the zeros that its type adds.  */
uint64_t literal_size (tree text);

}

#endif
