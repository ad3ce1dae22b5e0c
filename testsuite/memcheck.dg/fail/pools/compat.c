/* The macros of AddressSanitizer and Valgrind.  */
/* { dg-memcheck-options "halt=0" } */

#include <memcheck/compat.h>
#include <stdlib.h>

static char *volatile handed_out;

static void
with_poison (char *block)
{
  block[8] = 42;
  ASAN_POISON_MEMORY_REGION (block, 64);
  ASAN_UNPOISON_MEMORY_REGION (block + 8, 3);
  ASAN_UNPOISON_MEMORY_REGION (block + 11, 2);
  handed_out = block + 8;
  char *p = handed_out;
  p[4 + BAD] = 0; /* { dg-report "out-of-bounds" "poisoned here" } */
  if (p[0] != 42 || VALGRIND_CHECK_MEM_IS_ADDRESSABLE (p, 6) != (size_t)p + 5)
    abort ();
}

static void
with_mempool (char *pool)
{
  VALGRIND_CREATE_MEMPOOL (pool, 0, 0);
  VALGRIND_MAKE_MEM_NOACCESS (pool, 64);
  VALGRIND_MEMPOOL_ALLOC (pool, pool, 16);
  VALGRIND_MEMPOOL_ALLOC (pool, pool + 16, 16);
  handed_out = pool + 16;
  char *p = handed_out;
  p[15 + BAD] = 0; /* { dg-report "out-of-bounds" "block of 16 bytes" } */
  VALGRIND_MEMPOOL_FREE (pool, p);
  VALGRIND_MAKE_MEM_UNDEFINED (p, 8);
  p[7 + BAD] = 0; /* { dg-report "out-of-bounds" "poisoned" } */
  VALGRIND_DESTROY_MEMPOOL (pool);
}

int
main (void)
{
  char *block = malloc (64), *pool = malloc (64);
  with_poison (block);
  with_mempool (pool);
  free (block);
  free (pool);
}
