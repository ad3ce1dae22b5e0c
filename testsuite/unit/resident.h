/* For tests of what memory costs, and of what scans find in it.  */

#ifndef MEMCHECK_TEST_RESIDENT_H
#define MEMCHECK_TEST_RESIDENT_H

#include <stdint.h>

#include "outcome.h"

static inline size_t
resident_size (void)
{
  size_t pages = 0;
  FILE *file = fopen ("/proc/self/statm", "r");
  EXPECT (file && fscanf (file, "%*u %zu", &pages) == 1);
  fclose (file);
  return pages * 4096;
}

/* Its own inverse.  A scan takes the result for no pointer.  */
static inline uintptr_t
disguise (uintptr_t address)
{
  __asm__ volatile("not %0" : "+r"(address));
  return address;
}

/* Overwrite the dead frames below the caller.  */
static __attribute__ ((noinline, unused)) void
wipe_stack (void)
{
  char dead[1 << 14];
  explicit_bzero (dead, sizeof dead);
}

#endif
