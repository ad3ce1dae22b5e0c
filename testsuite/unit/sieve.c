/* Each sieve stops at the line that holds a pointer into the arena.  */

#include "sieve.h"
#include "outcome.h"
#include "slab.h"

enum
{
  WORDS = 61,
  LINE_WORDS = MC_LINE / sizeof (uintptr_t)
};

static void
check (mc_sieve *sieve)
{
  uintptr_t words[WORDS], start = (uintptr_t)words;
  const uintptr_t others[] = { 0, UINTPTR_MAX, mc_arena - ((size_t)1 << 33),
                               mc_arena + MC_ARENA_SIZE + ((size_t)1 << 33) };
  const uintptr_t pointers[] = { mc_arena, mc_arena + MC_ARENA_SIZE - 1 };
  /* Past the last word, there is no pointer.  */
  for (size_t at = 0; at <= WORDS; at++)
    for (size_t choice = 0; choice < 2; choice++)
      {
        for (size_t i = 0; i < WORDS; i++)
          words[i] = i == at ? pointers[choice] : others[(i + at) % 4];
        EXPECT (sieve (start, start + sizeof words)
                == start + at / LINE_WORDS * MC_LINE);
      }
}

int
main (void)
{
  check (mc_sieve_sse2);
  if (__builtin_cpu_supports ("avx2"))
    check (mc_sieve_avx2);
}
