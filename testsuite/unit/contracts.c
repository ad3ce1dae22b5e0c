/* What annotations call, but for integers.  */

#include <limits.h>
#include <sys/mman.h>

#include "contracts/activation.h"
#include "heap.h"
#include "outcome.h"
#include "unset.h"

#define VALID __memcheck_contract_valid
#define INITIALIZED __memcheck_contract_initialized
#define READ __memcheck_contract_read

static void *
new_block (size_t size, enum mc_contents contents)
{
  return mc_heap_allocate (size, MC_GRANULE, contents, 0);
}

static void
test_ranges (void)
{
  char *a = new_block (24, MC_CONTENTS_ZERO),
       *b = new_block (24, MC_CONTENTS_ZERO);
  EXPECT (VALID (MC_HERE, a, 0, 24) && !VALID (MC_HERE, a, 1, 24));
  EXPECT (VALID (MC_HERE, a + 24, -24, 1) && !VALID (MC_HERE, a, -1, 1));
  EXPECT (!VALID (MC_HERE, a, b - a, 1) && !VALID (MC_HERE, a, LONG_MAX, 1));
  EXPECT (!VALID (MC_HERE, a, 0, LONG_MAX) && !VALID (MC_HERE, NULL, 0, 1));
  EXPECT (VALID (MC_HERE, NULL, 0, 0) && INITIALIZED (MC_HERE, a, 99, -1));
  EXPECT (__memcheck_contract_base_addr (MC_HERE, a + 24) == a);
  EXPECT (__memcheck_contract_block_length (MC_HERE, a + 3) == 24);
  EXPECT (__memcheck_contract_separated (a, 0, 8, a, 8, 8));
  EXPECT (!__memcheck_contract_separated (a, 0, 9, a + 8, 0, 8));
  EXPECT (__memcheck_contract_separated (a, LONG_MIN / 2, LONG_MAX, b, 0, 1));
  EXPECT (__memcheck_contract_freeable (MC_HERE, a + 1, -1));
  EXPECT (!__memcheck_contract_freeable (MC_HERE, a, 1));
  EXPECT (!__memcheck_contract_dangling (MC_HERE, a));
  mc_heap_free (a, 0);
  EXPECT (__memcheck_contract_dangling (MC_HERE, a + 1));
  EXPECT (!VALID (MC_HERE, a, b - a, 1) && !READ (MC_HERE, a, 0, 1));
  EXPECT (!__memcheck_contract_freeable (MC_HERE, a, 0));
  mc_heap_free (b, 0);
}

/* Each range of a block in which one byte is unset, and one is a set fill.  */
static void
test_initialized (void)
{
  enum
  {
    SIZE = 20
  };
  for (long hole = 0; hole < SIZE; hole++)
    {
      char *block = new_block (SIZE, MC_CONTENTS_UNSET);
      struct mc_chunk *chunk = mc_heap_find (block);
      memset (block, 1, SIZE);
      block[(hole + 3) % SIZE] = (char)MC_FILL;
      mc_unset_mark_set (chunk, chunk->start, SIZE);
      mc_unset_mark_unset (chunk, chunk->start + hole, 1);
      mc_anchor anchor;
      __memcheck_contract_enter (&anchor);
      mc_snapshot old = __memcheck_snapshot_begin (&anchor, MC_HERE);
      __memcheck_snapshot_add (old, block, false);
      for (long first = 0; first < SIZE; first++)
        for (long end = first + 1; end <= SIZE; end++)
          {
            int is_set = hole < first || hole >= end;
            EXPECT (INITIALIZED (MC_HERE, block, first, end - first)
                    == is_set);
            EXPECT (INITIALIZED (old, block, first, end - first) == is_set);
          }
      __memcheck_contract_leave (&anchor);
      mc_heap_free (block, 0);
    }
}

static void
test_mapping (void)
{
  long page = getpagesize ();
  char *pages = mmap (NULL, 2 * page, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect (pages + page, page, PROT_NONE);
  EXPECT (READ (MC_HERE, pages, page - 4, 4)
          && !READ (MC_HERE, pages, page - 4, 5));
  mc_anchor anchor;
  __memcheck_contract_enter (&anchor);
  mc_snapshot old = __memcheck_snapshot_begin (&anchor, MC_HERE);
  __memcheck_snapshot_add (old, pages, false);
  pages[9] = 1;
  EXPECT (*(const char *)READ (old, pages, 9, 1) == 0);
  __memcheck_contract_leave (&anchor);
}

struct node
{
  struct node *next;
  long value;
};

static long
old_value (mc_snapshot at, const struct node *node)
{
  return ((const struct node *)READ (at, node, 0, sizeof *node))->value;
}

static void
test_snapshots (void)
{
  struct node *nodes[3];
  for (int i = 0; i < 3; i++)
    nodes[i] = new_block (sizeof (struct node), MC_CONTENTS_ZERO);
  for (int i = 0; i < 3; i++)
    *nodes[i] = (struct node){ nodes[(i + 1) % 3], i };
  mc_anchor anchor;
  __memcheck_contract_enter (&anchor);
  mc_snapshot near = __memcheck_snapshot_begin (&anchor, MC_HERE);
  mc_snapshot whole = __memcheck_snapshot_begin (&anchor, MC_HERE);
  __memcheck_snapshot_add (near, nodes[1], false);
  __memcheck_snapshot_add (whole, nodes[0], false);
  __memcheck_snapshot_add (whole, nodes[0], true);
  nodes[2]->value = 9;
  mc_heap_free (nodes[1], 0);
  EXPECT (old_value (near, nodes[1]) == 1 && old_value (near, nodes[2]) == 9);
  EXPECT (old_value (whole, nodes[2]) == 2 && !READ (whole, nodes[2], 16, 1));
  EXPECT (__memcheck_contract_freeable (whole, nodes[1], 0));

  whole = __memcheck_snapshot_begin (&anchor, whole);
  __memcheck_snapshot_add (whole, nodes[0], true);
  EXPECT (__memcheck_contract_dangling (whole, nodes[1]));
  __memcheck_contract_leave (&anchor);
  EXPECT (!mc_contract_thread ()->activations);
  mc_heap_free (nodes[0], 0);
  mc_heap_free (nodes[2], 0);
}

static void
store (char *address, char value)
{
  __memcheck_assigns_store (address, 1);
  *address = value;
}

static bool
holds (mc_assigns clause)
{
  bool result = __memcheck_assigns_holds (clause);
  __memcheck_contract_forget ();
  return result;
}

enum
{
  MEMORY = 150,
  DEPTH = 6
};

/* A random tree of calls, against a copy of all memory at each entry.  */
static void
call_at_random (char *memory, int depth)
{
  char before[MEMORY];
  bool is_allowed[MEMORY] = { false };
  memcpy (before, memory, MEMORY);
  mc_anchor anchor;
  __memcheck_contract_enter (&anchor);
  mc_assigns clause = __memcheck_assigns_begin (&anchor);
  for (long count = random () % 7; count > 0; count--)
    {
      long first = random () % MEMORY, size = random () % MEMORY;
      __memcheck_assigns_allow (clause, memory, first, size);
      for (long i = first; i < first + size && i < MEMORY; i++)
        is_allowed[i] = true;
    }
  for (long count = random () % 4; count > 0; count--)
    if (depth < DEPTH && random () % 2)
      call_at_random (memory, depth + 1);
    else
      store (memory + random () % MEMORY, (char)(random () % 2));

  bool expected = true;
  for (int i = 0; i < MEMORY; i++)
    expected &= is_allowed[i] || memory[i] == before[i];
  EXPECT (holds (clause) == expected);
  __memcheck_contract_leave (&anchor);
}

static void
test_assigns (void)
{
  char *memory = new_block (MEMORY, MC_CONTENTS_ZERO);
  for (int i = 0; i < 20000; i++)
    call_at_random (memory, 0);

  mc_anchor anchor;
  __memcheck_contract_enter (&anchor);
  mc_assigns outer = __memcheck_assigns_begin (&anchor);
  char *young = new_block (1, MC_CONTENTS_ZERO);
  mc_assigns inner = __memcheck_assigns_begin (&anchor);
  store (young, 1);
  EXPECT (holds (outer) && !holds (inner) && holds (0));
  __memcheck_contract_leave (&anchor);
  EXPECT (!__memcheck_assigns_open);
  mc_heap_free (young, 0);
  mc_heap_free (memory, 0);
}

/* To the runtime, a jump is the death of an anchor's chunk.  */
static void
test_abandoning (void)
{
  mc_anchor outer, *inner = new_block (sizeof *inner, MC_CONTENTS_ZERO);
  __memcheck_contract_enter (&outer);
  __memcheck_contract_enter (inner);
  __memcheck_assigns_begin (inner);
  mc_heap_free (inner, 0);
  __memcheck_contract_leave (&outer);
  EXPECT (!mc_contract_thread ()->activations && !__memcheck_assigns_open);
}

static unsigned long
recurse (unsigned long depth)
{
  volatile unsigned long deepest = depth;
  if (__memcheck_contract_may_recurse (depth))
    deepest = recurse (depth + 1);
  return deepest;
}

static void
fail_by_recursion (void)
{
  EXPECT (recurse (0) > 1000);
  __memcheck_contract_fail (MC_CLAUSE_ASSERT, "a.c", 1, 2, "f", NULL, NULL,
                            "g (0)");
}

static void
fail_precondition (void)
{
  char *block = new_block (8, MC_CONTENTS_ZERO);
  __memcheck_show_witness ("i", MC_SMALL_INTEGER (2));
  __memcheck_show_integer ("n", MC_SMALL_INTEGER (-3));
  __memcheck_show_pointer ("p", NULL);
  __memcheck_show_range ("a + i", MC_HERE, block, 8, 4);
  __memcheck_contract_fail (MC_CLAUSE_REQUIRES, "a.c", 3, 5, "f", "room",
                            "big", "n > 0 && p");
}

int
main (void)
{
  mc_start ();
  test_ranges ();
  test_initialized ();
  test_mapping ();
  test_snapshots ();
  test_assigns ();
  test_abandoning ();
  EXPECT_RUN (
      fail_by_recursion, 70,
      "^a.c:1:2: error: assertion cannot be evaluated.*still recursing");
  EXPECT_RUN (fail_precondition, 70,
              "^a.c:3:5: error: precondition 'room' of 'f' in behavior 'big' "
              "failed: n > 0 && p .memcheck:contract.*it fails for i = 2\n"
              ".*where n = -3, p = .null\n"
              ".*4 bytes at offset 8 of a block of 8\n.*'f' was called here");
  return 0;
}
