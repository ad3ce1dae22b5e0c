/* The names of rt/libc/functions.def.  */

#include "libc-names.h"

#include <string_view>
#include <unordered_map>

namespace memcheck
{

libc_class
classify_libc_name (const char *name)
{
  static const std::unordered_map<std::string_view, libc_class> classes = {
#define MC_WRAPPED(name) { #name, LIBC_WRAPPED },
#define MC_HARMLESS(name) { #name, LIBC_HARMLESS },
#include "libc/functions.def"
#undef MC_WRAPPED
#undef MC_HARMLESS
  };
  auto found = classes.find (name);
  return found == classes.end () ? LIBC_UNKNOWN : found->second;
}

}
