/* The names of rt/libc/functions.def.  */

#include "libc-names.h"

#include <string_view>
#include <unordered_map>

namespace memcheck
{

namespace
{

struct description
{
  libc_class known_as;
  bool is_quiet;
};

description
describe (const char *name)
{
  static const std::unordered_map<std::string_view, description> all = {
#define MC_WRAPPED(name) { #name, { LIBC_WRAPPED, false } },
#define MC_QUIET(name) { #name, { LIBC_WRAPPED, true } },
#define MC_HARMLESS(name) { #name, { LIBC_HARMLESS, false } },
#include "libc/functions.def"
#undef MC_WRAPPED
#undef MC_QUIET
#undef MC_HARMLESS
  };
  auto found = all.find (name);
  return found == all.end () ? description{ LIBC_UNKNOWN, false }
                             : found->second;
}

}

libc_class
classify_libc_name (const char *name)
{
  return describe (name).known_as;
}

bool
quiet_libc_name_p (const char *name)
{
  return describe (name).is_quiet;
}

}
