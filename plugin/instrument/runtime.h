/* Declarations of the runtime's functions and variables.  */

#ifndef MEMCHECK_RUNTIME_H
#define MEMCHECK_RUNTIME_H

#include "gcc-compat.h"

namespace memcheck
{

enum runtime_function
{
#define RUNTIME(name, signature) RT_##name,
#include "runtime.def"
#undef RUNTIME
  RT_COUNT
};

tree runtime_decl (runtime_function function);

/* Whether STMT calls FUNCTION.  */
bool runtime_call_p (const gimple *stmt, runtime_function function);

/* A function __memcheck_NAME of TYPE.  */
tree declare_runtime_function (const char *name, tree type);

/* The word at byte OFFSET of __memcheck_call.  */
tree call_word (size_t offset);

/* Whether FNDECL belongs to the runtime, or to <memcheck.h>.  */
bool runtime_function_p (tree fndecl);

/* Whether FNDECL is a function of the runtime that ends no block's life.  */
bool keeps_blocks_alive_p (tree fndecl);

/* The name under which the linker knows DECL.  */
const char *symbol_name (tree decl);

/* Whether FNDECL is one of contracts/abi.h.  A call of it is the program's own
   statement, whose operands may name locals.  */
bool annotation_function_p (tree fndecl);

/* __memcheck_assigns_open.  */
tree assigns_open_count ();

}

#endif
