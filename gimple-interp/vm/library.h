/* What the interpreter knows of a library's function, and tells the runtime
   around a call of it.  The rules are those of native runs:

       memcpy (p, q, n)      goes to __memcheck_memcpy, which checks its ranges
       fflush (stream)       is harmless, and is called as it is
       inflate (&z, 0)       is unknown, so what Z reaches counts as set  */

#ifndef MEMCHECK_VM_LIBRARY_H
#define MEMCHECK_VM_LIBRARY_H

#include "machine.h"

/* One op's calls of one function.  */
struct vm_library_call
{
  const struct vm_function *function;
  /* The function or its wrapper.  */
  void *code;
  bool is_wrapped;
  bool is_unknown;
  /* The op is in an artificial function, so its place is the caller's.  */
  bool is_site_variable;
  /* Null unless the function moves memory, and the strays in it.  */
  const struct vm_mover *mover;
  /* The op's place, and copies of it, for each number of hints.  */
  const struct mc_site *sites[MC_MAX_HINTS + 1];
};

/* What vm_library_end needs of the time before the call.  */
struct vm_move
{
  uintptr_t to;
  uintptr_t from;
  size_t size;
};

/* Make LIBRARY stand for the calls of FUNCTION by the running op.  */
void vm_library_bind (struct vm_library_call *library,
                      const struct vm_function *function);

/* Just before the call.  If it gives MOVE a size, the second must follow the
   call, with its result.  */
void vm_library_begin (struct vm_library_call *library,
                       const struct vm_call *call, struct vm_move *move);
void vm_library_end (const struct vm_mover *mover, struct vm_move move,
                     uintptr_t result);

/* A library gets these SIZE bytes, which may hold pointers.  */
void vm_expose_bytes (const void *bytes, size_t size);

/* If not null, hears first of each word of those.  */
extern void (*vm_lending_observer) (uintptr_t word);

#endif
