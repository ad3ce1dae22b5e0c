/* memcheck_heap_hash.  */

#define __MEMCHECK__ 1
#include "include/memcheck.h"

#include <sys/mman.h>

#include "heap.h"
#include "outcome.h"

static char *
new_block (size_t size, enum mc_contents contents)
{
  return mc_heap_allocate (size, 16, contents, 0);
}

struct node
{
  char key;
  struct node *next;
};

/* A ring of COUNT nodes, which are allocated in either order.  */
static struct node *
new_ring (int count, bool is_reversed)
{
  struct node *nodes[count];
  for (int i = 0; i < count; i++)
    nodes[is_reversed ? count - 1 - i : i]
        = (struct node *)new_block (sizeof (struct node), MC_CONTENTS_UNSET);
  for (int i = 0; i < count; i++)
    {
      nodes[i]->key = (char)(i % 2);
      nodes[i]->next = nodes[(i + 1) % count];
    }
  return nodes[0];
}

static void
test_shapes (void)
{
  struct node *ring = new_ring (1000, false);
  uint64_t hash = memcheck_heap_hash (ring);
  EXPECT (hash == memcheck_heap_hash (new_ring (1000, true)));
  EXPECT (hash == memcheck_heap_hash (ring->next->next));
  EXPECT (hash != memcheck_heap_hash (ring->next));
  EXPECT (hash != memcheck_heap_hash (&ring->next));
  EXPECT (hash != memcheck_heap_hash (new_ring (998, false)));
  EXPECT (hash != memcheck_heap_hash (NULL));
  mc_heap_free (ring->next->next->next, 0);
  EXPECT (hash != memcheck_heap_hash (ring));
}

static void
test_unset (void)
{
  char *unset = new_block (5, MC_CONTENTS_UNSET);
  char *other = new_block (5, MC_CONTENTS_UNSET);
  /* What lies past the end is no part of it.  */
  other[5] = 1;
  EXPECT (memcheck_heap_hash (unset) == memcheck_heap_hash (other));
  EXPECT (memcheck_heap_hash (unset)
          != memcheck_heap_hash (new_block (5, MC_CONTENTS_ZERO)));
  memcheck_set_initialized (other + 4, 1);
  EXPECT (memcheck_heap_hash (unset) != memcheck_heap_hash (other));
}

/* Of a block that holds, at OFFSET, a pointer to a new VALUE plus EXTRA.  */
static uint64_t
hash_with_pointer (size_t offset, uint64_t extra, char value)
{
  char *block = new_block (139, MC_CONTENTS_ZERO);
  char *target = new_block (3, MC_CONTENTS_ZERO);
  uint64_t word = (uintptr_t)target + extra;
  target[0] = value;
  memcpy (block + offset, &word, sizeof word);
  return memcheck_heap_hash (block);
}

static void
test_odd_pointers (void)
{
  for (size_t offset = 0; offset <= 131; offset++)
    {
      uint64_t hash = hash_with_pointer (offset, 0, 1);
      EXPECT (hash == hash_with_pointer (offset, 0, 1));
      EXPECT (hash != hash_with_pointer (offset, 0, 2));
      EXPECT (hash != hash_with_pointer (offset ^ 1, 0, 1));
    }
  const uint64_t extras[] = { 1, 3, UINT64_C (0xfff9) << 48 };
  for (size_t i = 0; i < sizeof extras / sizeof *extras; i++)
    {
      uint64_t hash = hash_with_pointer (8, extras[i], 1);
      EXPECT (hash == hash_with_pointer (8, extras[i], 1));
      EXPECT (hash != hash_with_pointer (8, extras[i], 2));
      EXPECT (hash != hash_with_pointer (8, 0, 1));
    }
}

static void
test_guard_page (void)
{
  size_t page = (size_t)getpagesize ();
  char *block = mc_heap_allocate (2 * page, page, MC_CONTENTS_ZERO, 0);
  EXPECT (mprotect (block, page, PROT_NONE) == 0);
  uint64_t hash = memcheck_heap_hash (block);
  block[page] = 1;
  EXPECT (hash != memcheck_heap_hash (block));
}

int
main (void)
{
  test_shapes ();
  test_unset ();
  test_odd_pointers ();
  test_guard_page ();
  _exit (0);
}
