/* The heap against a list of blocks, its limits, and the allocator family.  */

#include "heap.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>

#include "cache.h"
#include "resident.h"

#define BLOCKS 512
#define MEGABYTE ((size_t)1 << 20)

/* Called by way of these, the compiler knows nothing of the functions.  */
static void *(*volatile allocate) (size_t) = malloc;
static void *(*volatile reallocate) (void *, size_t) = realloc;
static void (*volatile release) (void *) = free;

struct block
{
  unsigned char *bytes;
  size_t size;
  unsigned char value;
};

static void
test_classes (void)
{
  for (unsigned i = 0; i + 1 < MC_CLASSES; i++)
    {
      EXPECT (mc_class_above (mc_slot_size (i) - 1) == i);
      EXPECT (mc_class_above (mc_slot_size (i)) == i + 1);
    }
  EXPECT (mc_slot_size (MC_SMALL_CLASSES - 1) == MC_MAX_SMALL_SLOT);
  EXPECT (mc_slot_size (MC_CLASSES - 1) == MC_MAX_SLOT);
}

static bool
holds_only (const unsigned char *bytes, size_t size, unsigned char value)
{
  return !size || (bytes[0] == value && !memcmp (bytes, bytes + 1, size - 1));
}

static void
expect_intact (const struct block *block)
{
  uintptr_t start = (uintptr_t)block->bytes;
  const struct mc_chunk *chunk = mc_heap_find (block->bytes);
  EXPECT (chunk && chunk->read_end == (intptr_t)(start + block->size));
  EXPECT (chunk->write_end == chunk->read_end);
  EXPECT (mc_chunk_find (start + block->size) == chunk);
  EXPECT (mc_chunk_find (start + block->size / 2) == chunk);
  EXPECT (holds_only (block->bytes, block->size, block->value));
}

static void
change_block (struct block *block, unsigned *seed)
{
  size_t size = rand_r (seed) % (1 << rand_r (seed) % 18);
  enum mc_contents contents = rand_r (seed) % 4;
  unsigned char *old = block->bytes;
  size_t kept = 0;
  if (old)
    expect_intact (block);
  if (rand_r (seed) % 4 == 0)
    {
      kept = size < block->size ? size : block->size;
      block->bytes = mc_heap_reallocate (old, size, contents, 0);
      EXPECT (holds_only (block->bytes, kept, block->value));
    }
  else
    {
      size_t alignment = (size_t)1 << rand_r (seed) % (size % 8 ? 5 : 18);
      mc_heap_free (old, 0);
      block->bytes = mc_heap_allocate (size, alignment, contents, 0);
      EXPECT ((uintptr_t)block->bytes % alignment == 0);
    }
  EXPECT (block->bytes && (uintptr_t)block->bytes % MC_GRANULE == 0);
  EXPECT (holds_only (block->bytes + kept, size - kept,
                      contents == MC_CONTENTS_UNSET ? MC_FILL : 0));
  EXPECT (!(mc_heap_find (block->bytes)->flags & MC_CHUNK_FOREIGN)
          == (contents != MC_CONTENTS_FOREIGN));
  block->size = size;
  block->value = rand_r (seed);
  memset (block->bytes, block->value, size);
}

static struct block blocks[BLOCKS];
static pthread_mutex_t locks[BLOCKS];
static int steps;

/* Threads share the blocks, so most are freed by another thread.  */
static void *
churn (void *data)
{
  unsigned seed = (uintptr_t)data;
  for (int step = 0; step < steps; step++)
    {
      size_t i = rand_r (&seed) % BLOCKS;
      pthread_mutex_lock (&locks[i]);
      change_block (&blocks[i], &seed);
      pthread_mutex_unlock (&locks[i]);
    }
  return NULL;
}

static void
allocate_after_fork (void)
{
  alarm (20);
  for (size_t i = 0; i < 2000; i++)
    release (allocate (i * 20));
}

static void
test_model (void)
{
  steps = 40000;
  churn (NULL);
  EXPECT (resident_size () < 48 * MEGABYTE);

  steps = 400;
  for (int round = 0; round < 3; round++)
    {
      pthread_t threads[64];
      for (uintptr_t i = 0; i < 64; i++)
        EXPECT (!pthread_create (&threads[i], NULL, churn,
                                 (void *)(1 + 64 * round + i)));
      EXPECT (run_child (allocate_after_fork) == 0);
      for (int i = 0; i < 64; i++)
        pthread_join (threads[i], NULL);
    }
  size_t cache_count;
  mc_caches (&cache_count);
  EXPECT (cache_count <= 65);
  for (int i = 0; i < BLOCKS; i++)
    {
      expect_intact (&blocks[i]);
      release (blocks[i].bytes);
    }
}

static void
test_huge_blocks (void)
{
  size_t size = 512 * MEGABYTE, before = resident_size ();
  char *block = allocate (size);
  block[0] = block[size / 2] = block[size - 1] = 7;
  EXPECT (mc_chunk_find ((uintptr_t)block + size / 2) == mc_heap_find (block));
  char *moved = reallocate (block, size + 1);
  EXPECT (moved[0] == 7 && moved[size / 2] == 7 && moved[size - 1] == 7);
  release (moved);
  EXPECT (resident_size () < before + 8 * MEGABYTE);
  EXPECT (mc_chunk_find ((uintptr_t)block + size / 4)->read_end
          == ~(intptr_t)(block + size));
}

#define EXPECT_REFUSAL(call, error) \
  (errno = 0, EXPECT ((call) == NULL && errno == (error)))

static void
test_odd_arguments (void)
{
  volatile size_t all = SIZE_MAX, odd = 48;
  void *volatile block = allocate (0);
  EXPECT (block && malloc_usable_size (block) == 0);
  EXPECT_REFUSAL (allocate (all), ENOMEM);
  EXPECT_REFUSAL (allocate (MC_MAX_SLOT), ENOMEM);
  EXPECT_REFUSAL (calloc (all / 2 + 1, 2), ENOMEM);
  EXPECT_REFUSAL (reallocate (block, all), ENOMEM);
  EXPECT_REFUSAL (reallocarray (NULL, all / 2 + 1, 2), ENOMEM);
  EXPECT_REFUSAL (pvalloc (all), ENOMEM);
  EXPECT_REFUSAL (memalign (all / 2 + 1, 1), ENOMEM);
  EXPECT_REFUSAL (memalign (all, 1), EINVAL);
  EXPECT (mc_heap_find (block));
  EXPECT (!reallocate (block, 0) && !mc_heap_find (block));

  void *result = NULL;
  EXPECT (posix_memalign (&result, odd, 1) == EINVAL);
  EXPECT (posix_memalign (&result, 4, 1) == EINVAL);
  EXPECT (posix_memalign (&result, 64, all) == ENOMEM && !result);
  EXPECT ((uintptr_t)(block = memalign (odd, 1)) % 64 == 0);
  EXPECT (malloc_usable_size (pvalloc (1)) == MC_PAGE);
  errno = EDOM;
  release (allocate (100 * MEGABYTE));
  EXPECT (errno == EDOM);
}

static void
free_twice (void)
{
  void *block = allocate (8);
  release (block);
  reallocate (block, 9);
}

static void
free_inside (void)
{
  release ((char *)allocate (MEGABYTE) + 70000);
}

static void
free_stack (void)
{
  release (__builtin_frame_address (0));
}

static void
free_wild (void)
{
  release ((void *)-16);
}

static void
start_with_limit (void)
{
  setrlimit (RLIMIT_AS, &(struct rlimit){ 1 << 30, 1 << 30 });
  execl ("/proc/self/exe", "heap", "start", NULL);
}

int
main (int argc, char **argv)
{
  (void)argv;
  if (argc > 1)
    return 0;
  test_classes ();
  test_model ();
  test_huge_blocks ();
  test_odd_arguments ();
  EXPECT_RUN (free_twice, 70, "'realloc' .*already freed.*double-free");
  EXPECT_RUN (free_inside, 70, "70000 bytes into a heap block.*invalid-free");
  EXPECT_RUN (free_stack, 70, "lies on the stack.*invalid-free");
  EXPECT_RUN (free_wild, 70, "no allocation gave.*invalid-free");
  EXPECT (run_child (start_with_limit) > 0
          && output_matches ("cannot reserve .*ulimit -v"));
}
