/* For the tests of the C library's wrappers.  */

#ifndef MEMCHECK_TEST_CHECK_H
#define MEMCHECK_TEST_CHECK_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The byte that fresh memory holds.  It looks unset wherever a wrapper fails
   to say that the library wrote it.  */
#define FILL "\x9d"
#define FILL_BYTE ((char)0x9d)
#define FILL_INT ((int)0x9d9d9d9d)

#define CHECK(condition) \
  ((condition) ? (void)0 : (printf ("line %d\n", __LINE__), exit (1)))

/* The blocks stay reachable, so that tests need not free them.  */
static void *volatile blocks[256];
static size_t block_count;

/* Unset, and of a size that the compiler does not know.  */
static __attribute__ ((noinline, unused)) void *
fresh (size_t size)
{
  void *block = malloc (size);
  CHECK (block && block_count < sizeof blocks / sizeof *blocks);
  blocks[block_count++] = block;
  return block;
}

/* SIZE bytes of DATA in a block of their own, with no terminator added.  */
static __attribute__ ((noinline, unused)) void *
exact (const void *data, size_t size)
{
  return memcpy (fresh (size), data, size);
}

#define STRING(literal) exact (literal, sizeof (literal))

/* A size that the compiler does not know.  */
static __attribute__ ((noinline, unused)) size_t
opaque (volatile size_t size)
{
  return size;
}

#endif
