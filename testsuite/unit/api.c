/* The functions of <memcheck.h>.  */

#define __MEMCHECK__ 1
#include "include/memcheck.h"

#include <sys/mman.h>

#include "heap.h"
#include "outcome.h"

static char *
new_block (void)
{
  return mc_heap_allocate (10, 16, MC_CONTENTS_UNSET, 0);
}

static void
test_block (void)
{
  char *block = new_block ();
  EXPECT (memcheck_valid (block, 10) && !memcheck_valid (block, 11));
  EXPECT (memcheck_valid_read (block + 10, 0));
  EXPECT (!memcheck_valid_read (block + 1, SIZE_MAX));
  EXPECT (memcheck_base_addr (block + 10) == block);
  EXPECT (memcheck_block_length (block + 3) == 10);
  EXPECT (memcheck_offset (block + 3) == 3);
  EXPECT (!memcheck_base_addr (block + 11));

  EXPECT (!memcheck_initialized (block, 1));
  memcheck_set_initialized (block, 4);
  EXPECT (memcheck_initialized (block, 4) && !memcheck_initialized (block, 5));
  memcheck_set_uninitialized (block + 2, 1);
  EXPECT (memcheck_initialized (block, 2) && !memcheck_initialized (block, 3));

  mc_heap_free (block, 0);
  EXPECT (!memcheck_valid_read (block, 1) && !memcheck_initialized (block, 1));
  EXPECT (!memcheck_base_addr (block) && !memcheck_block_length (block));
}

static void
test_mapping (void)
{
  size_t page = (size_t)getpagesize ();
  char *pages = mmap (NULL, 4 * page, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect (pages + page, page, PROT_READ);
  mprotect (pages + 2 * page, page, PROT_NONE);
  munmap (pages + 3 * page, page);
  EXPECT (!memcheck_valid_read (pages + 3 * page, 1));
  EXPECT (memcheck_valid (pages, page) && !memcheck_valid (pages, page + 1));
  EXPECT (memcheck_initialized (pages, 2 * page));
  EXPECT (!memcheck_valid_read (pages, 2 * page + 1));
  EXPECT (!memcheck_valid_read (pages, SIZE_MAX));
  EXPECT (!memcheck_base_addr (pages) && !memcheck_offset (pages + 1));
}

static void
mark_too_much (void)
{
  memcheck_set_uninitialized (new_block (), 11);
}

int
main (void)
{
  mc_start ();
  test_block ();
  test_mapping ();
  EXPECT (!memcheck_valid_read (NULL, 0) && !memcheck_base_addr (NULL));
  EXPECT (!memcheck_valid_read ((void *)UINTPTR_MAX, 1));
  EXPECT_RUN (mark_too_much, 70,
              "memcheck_set_uninitialized.*memcheck:out-of-bounds");
}
