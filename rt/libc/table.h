/* The functions of functions.def, by address, for calls through pointers:

       int (*compare) (const char *, const char *) = strcmp;

   Here mc_libc_wrapper (compare) is __memcheck_strcmp.  The addresses are
   those that the program sees, after IFUNCs and canonical PLT entries.  A
   constructor builds the table, and until then it knows no function.  Look-ups
   by address use general registers only and call nothing, so traps can make
   them.  */

#ifndef MEMCHECK_LIBC_TABLE_H
#define MEMCHECK_LIBC_TABLE_H

#include <stdbool.h>

/* Null unless FUNCTION is wrapped, or is a wrapper.  */
void *mc_libc_wrapper (const void *function);

/* The same by name, which tells apart functions that share an address.  Slow,
   and not for traps.  */
void *mc_libc_wrapper_named (const char *name);

/* Whether FUNCTION is wrapped, harmless, or a wrapper.  */
bool mc_libc_is_known (const void *function);

#endif
