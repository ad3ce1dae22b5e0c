/* `gcc -c a/util.c b/util.c' writes util.o twice, and so loses the first file
   without a word.  For the interpreter, an object can hold several units, so
   the second keeps the first.  The compilers of one command pass their units
   on through a temporary file, which the specs name.  */

#ifndef MEMCHECK_NAMESAKES_H
#define MEMCHECK_NAMESAKES_H

#include "gcc-compat.h"

namespace memcheck
{

/* The bytes of the earlier units that went to the same object file, and then
   those of UNIT.  */
std::string with_namesakes (const std::string &unit);

}

#endif
