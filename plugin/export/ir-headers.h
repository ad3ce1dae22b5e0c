/* The IR's headers, within the plugin's namespace: GCC has an ir_type too.
   This comes before GCC's headers, which poison the name of an opcode.  */

#ifndef MEMCHECK_IR_HEADERS_H
#define MEMCHECK_IR_HEADERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

namespace memcheck
{
extern "C"
{
#include "ir/builder.h"
#include "ir/format.h"
#include "ir/opcodes.h"
#include "ir/validate.h"
}
}

#endif
