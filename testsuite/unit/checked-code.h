/* What the plugin emits, for tests that stand in for checked code:

       uintptr_t id = TRAP (MC_TRAP_LOOKUP, 0, 0, channel, pointer, 0, 0);  */

#ifndef MEMCHECK_TEST_CHECKED_CODE_H
#define MEMCHECK_TEST_CHECKED_CODE_H

#include "access.h"
#include "heap.h"
#include "outcome.h"

/* The cold code of abi.h, with the operands in %0, %1 and %2.  */
#define TRAP_TEXT \
  "jmp 1f\n" \
  "2:\n" \
  ".subsection 1\n" \
  "1: lea -128(%%rsp), %%rsp\n" \
  "push %2; push %1; push %0\n" \
  "call *__memcheck_trap@GOTPCREL(%%rip)\n" \
  "mov (%%rsp), %0\n" \
  "lea 152(%%rsp), %%rsp\n" \
  ".byte 0xe9; .long 2b - . - 4\n" \
  ".long 0, 0; .short 0; .byte %c[trap], %c[flags]\n" \
  ".long %c[size], %c[channel]\n" \
  ".subsection 0\n"

#define TRAP_SITE(TRAP, FLAGS, SIZE, CHANNEL) \
  [trap] "i"(TRAP), [flags] "i"(FLAGS), [size] "i"(SIZE), \
      [channel] "i"(CHANNEL)

#define TRAP(trap, flags, size, channel, first, second, third) \
  ({ \
    uintptr_t result_ = (uintptr_t)(first); \
    __asm__ volatile(TRAP_TEXT \
                     : "+r"(result_) \
                     : "r"((uintptr_t)(second)), "r"((uintptr_t)(third)), \
                       TRAP_SITE (trap, flags, size, channel) \
                     : "cc", "memory"); \
    result_; \
  })

/* Must be static, since it holds distances.  */
struct named_variable
{
  struct mc_variable variable;
  char name[16];
};

#define NAMED_VARIABLE(NAME, KIND, SIZE) \
  { \
    { .size = (SIZE), \
      .kind = (KIND), \
      .name = offsetof (struct named_variable, name) \
              - offsetof (struct mc_variable, name) }, \
        NAME \
  }

static inline struct mc_chunk *
chunk_at (const void *address)
{
  return mc_chunk_find ((uintptr_t)address);
}

static inline intptr_t
id_at (const void *address)
{
  return mc_id_of_chunk (chunk_at (address));
}

static inline uint8_t *
unset_block (size_t size)
{
  return mc_heap_allocate (size, MC_GRANULE, MC_CONTENTS_UNSET, 0);
}

/* Whether a read of SIZE bytes at ADDRESS passes, from an origin in CHUNK.  */
static inline bool
read_passes (struct mc_chunk *chunk, const void *address, size_t size)
{
  struct mc_access access = { .address = (uintptr_t)address, .size = size };
  return mc_access_verdict (&access, chunk).passes;
}

/* A seeded number below LIMIT.  */
static inline size_t
pick (size_t limit)
{
  static unsigned short seed[3] = { 1, 2, 3 };
  return (size_t)nrand48 (seed) % limit;
}

#endif
