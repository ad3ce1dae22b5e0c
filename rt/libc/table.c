/* A hash table of the C library functions that the runtime knows.  */

#pragma GCC target("general-regs-only")

#include "libc/table.h"

#include "numbers.h"

#include <dlfcn.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/auxv.h>

/* Only their addresses are taken, so one type will do.  */
typedef void any_function (void);

#define DECLARE(name, symbol) \
  extern __attribute__ ((visibility ("default"))) \
  any_function name __asm__(symbol);
#define MC_WRAPPED(name) \
  DECLARE (real_##name, #name) DECLARE (wrapper_##name, "__memcheck_" #name)
#define MC_HARMLESS(name) DECLARE (real_##name, #name)
#include "libc/functions.def"
#undef MC_WRAPPED
#undef MC_HARMLESS

static const struct entry
{
  const char *name;
  any_function *function;
  any_function *wrapper;
} entries[] = {
#define MC_WRAPPED(name) { #name, real_##name, wrapper_##name },
#define MC_HARMLESS(name) { #name, real_##name, NULL },
#include "libc/functions.def"
#undef MC_WRAPPED
#undef MC_HARMLESS
};

#define ENTRY_COUNT (sizeof entries / sizeof *entries)
#define SLOT_BITS 11
#define SLOT_COUNT (1u << SLOT_BITS)

/* A function and its wrapper take a slot each.  */
_Static_assert(2 * ENTRY_COUNT < SLOT_COUNT * 3 / 4, "the table is too full");

/* Open addressing.  A free slot has a null address.  */
static const void *addresses[SLOT_COUNT];
static uint16_t entry_indexes[SLOT_COUNT];

/* The slot that holds ADDRESS, or else a free one.  */
static unsigned
find_slot (const void *address)
{
  unsigned slot = (uintptr_t)address * MC_HASH_MULTIPLIER >> (64 - SLOT_BITS);
  while (addresses[slot] && addresses[slot] != address)
    slot = (slot + 1) % SLOT_COUNT;
  return slot;
}

/* Of the functions that share an address, the first stays.  */
static void
add (const void *address, size_t index)
{
  unsigned slot = find_slot (address);
  if (addresses[slot])
    return;
  entry_indexes[slot] = index;
  __atomic_store_n (&addresses[slot], address, __ATOMIC_RELEASE);
}

/* The runtime binds to its own malloc, but a program that is not
   position-independent knows it by a PLT entry, which dlsym finds.  */
static bool
has_second_address (const void *function)
{
  extern const char __ehdr_start[] __attribute__ ((visibility ("hidden")));
  uintptr_t address = (uintptr_t)function;
  return address >= (uintptr_t)__ehdr_start && address < (uintptr_t)addresses
         && getauxval (AT_BASE) != 0;
}

static void __attribute__ ((constructor (101))) build_table (void)
{
  for (size_t i = 0; i < ENTRY_COUNT; i++)
    {
      add (entries[i].function, i);
      if (entries[i].wrapper)
        add (entries[i].wrapper, i);
      if (has_second_address (entries[i].function))
        add (dlsym (RTLD_DEFAULT, entries[i].name), i);
    }
}

void *
mc_libc_wrapper (const void *function)
{
  unsigned slot = find_slot (function);
  return addresses[slot] ? entries[entry_indexes[slot]].wrapper : NULL;
}

void *
mc_libc_wrapper_named (const char *name)
{
  for (size_t i = 0; i < ENTRY_COUNT; i++)
    if (__builtin_strcmp (entries[i].name, name) == 0)
      return entries[i].wrapper;
  return NULL;
}

bool
mc_libc_is_known (const void *function)
{
  return addresses[find_slot (function)] != NULL;
}
