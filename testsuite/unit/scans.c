/* The quarantine and the leak check, against reachability in a graph.  */

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/mman.h>

#include "heap.h"
#include "quarantine.h"
#include "resident.h"
#include "slab.h"

#define NODES 200
#define EDGES 2

/* Keeps the pointers of a function out of its caller's frame.  */
#define APART static __attribute__ ((noinline))

static void *volatile root;
static __thread void *volatile thread_root;

/* Addresses are disguised.  An edge of -1 leads nowhere.  */
static struct node
{
  uintptr_t address;
  size_t size;
  int edges[EDGES];
  bool is_freed;
  bool is_reached;
} nodes[NODES];
static void *volatile roots[NODES];

static void *
new_block (size_t size)
{
  return mc_heap_allocate (size, MC_GRANULE, MC_CONTENTS_UNSET, 0);
}

static void *
pointer_into (const struct node *node)
{
  size_t offset = random () % 2 ? node->size : random () % node->size;
  return (char *)disguise (node->address) + offset;
}

APART void
build_graph (void)
{
  for (struct node *node = nodes; node < nodes + NODES; node++)
    {
      size_t size = 16 + 8 * (random () % (random () % 16 ? 8 : 30000));
      *node = (struct node){ .address = disguise ((uintptr_t)new_block (size)),
                             .size = size };
    }
  for (int i = 0; i < NODES; i++)
    {
      void **words = (void **)disguise (nodes[i].address);
      for (int j = 0; j < EDGES; j++)
        {
          int edge = nodes[i].edges[j]
              = random () % 2 ? -1 : random () % NODES;
          words[j ? nodes[i].size / sizeof *words - 1 : 0]
              = edge < 0 ? NULL : pointer_into (&nodes[edge]);
        }
      roots[i] = random () % 10 ? NULL : pointer_into (&nodes[i]);
    }
}

APART void
free_nodes (int one_in)
{
  for (struct node *node = nodes; node < nodes + NODES; node++)
    if (!node->is_freed && random () % one_in == 0)
      {
        mc_heap_free ((void *)disguise (node->address), 0);
        node->is_freed = true;
      }
}

static void
reach (int index)
{
  if (index < 0 || nodes[index].is_reached)
    return;
  nodes[index].is_reached = true;
  for (int j = 0; j < EDGES && !nodes[index].is_freed; j++)
    reach (nodes[index].edges[j]);
}

APART bool
is_quarantined (uintptr_t disguised)
{
  return mc_chunk_find (disguise (disguised))->flags & MC_SLOT_QUARANTINED;
}

static bool
is_pointed_to (int index)
{
  for (int i = 0; i < NODES; i++)
    for (int j = 0; j < EDGES; j++)
      if (!nodes[i].is_freed && nodes[i].edges[j] == index)
        return true;
  return roots[index];
}

static void
check_graphs (void)
{
  for (int seed = 1; seed <= 20; seed++)
    {
      srandom (seed);
      build_graph ();
      free_nodes (3);
      wipe_stack ();
      mc_quarantine_scan ();
      size_t leaked = 0, needlessly_kept = 0;
      for (int i = 0; i < NODES; i++)
        if (roots[i])
          reach (i);
      for (int i = 0; i < NODES; i++)
        if (!nodes[i].is_freed)
          leaked += !nodes[i].is_reached;
        else if (is_pointed_to (i))
          EXPECT (is_quarantined (nodes[i].address));
        else
          needlessly_kept += is_quarantined (nodes[i].address);
      /* The runtime's own variables are roots in a static link.  */
      EXPECT (needlessly_kept <= 1);
      EXPECT (mc_check_leaks () == leaked);
      free_nodes (1);
    }
}

static sem_t is_ready;

APART void
hide_in_register (void)
{
  register void *block __asm__("r15") = new_block (1);
  sem_post (&is_ready);
  for (;;)
    {
      pause ();
      __asm__ volatile("" : "+r"(block));
    }
}

static void *
hold_blocks (void *freed)
{
  void *volatile dangling = (void *)disguise ((uintptr_t)freed);
  sigset_t all;
  sigfillset (&all);
  pthread_sigmask (SIG_BLOCK, &all, NULL);
  thread_root = new_block (2);
  hide_in_register ();
  return dangling;
}

APART void
hide_blocks (void)
{
  static char packed[16];
  void *block = new_block (3);
  memcpy (packed + 3, &block, sizeof block);
  __asm__ volatile("" : : "r"(packed) : "memory");
  root = (void *)((uintptr_t)new_block (4) | (uintptr_t)0xfff9 << 48);
  thread_root = new_block (0);

  pthread_key_t key;
  pthread_key_create (&key, NULL);
  pthread_setspecific (key, new_block (5));
  *(void *volatile *)sbrk (MC_PAGE) = new_block (6);
  void *volatile *arena
      = mmap (NULL, (size_t)1 << 32, PROT_READ | PROT_WRITE,
              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  arena[1 << 28] = new_block (7);
  *(void **)mc_heap_allocate (8, 8, MC_CONTENTS_FOREIGN, 0) = new_block (8);

  char *guarded = mc_heap_allocate (3 * MC_PAGE, MC_PAGE, MC_CONTENTS_ZERO, 0);
  arena[0] = guarded;
  *(void **)(guarded + 2 * MC_PAGE) = new_block (9);
  EXPECT (mprotect (guarded + MC_PAGE, MC_PAGE, PROT_NONE) == 0);
}

APART uintptr_t
freed_block (void)
{
  void *block = new_block (1000);
  mc_heap_free (block, 0);
  return disguise ((uintptr_t)block);
}

static void
exit_with_hidden_blocks (void)
{
  pthread_t thread;
  uintptr_t freed = freed_block ();
  sem_init (&is_ready, 0, 0);
  pthread_create (&thread, NULL, hold_blocks, (void *)freed);
  sem_wait (&is_ready);
  hide_blocks ();
  wipe_stack ();
  for (int i = 0; i < 20000; i++)
    EXPECT (freed_block () != freed);
  EXPECT (is_quarantined (freed) && resident_size () < 16 << 20);
  void *volatile on_stack = new_block (10);
  exit (!on_stack);
}

/* Leaves many stale pointers in a dead frame.  */
APART void *
lose_block (void *size)
{
  void *volatile copies[256];
  void *block = mc_heap_allocate (
      (size_t)size, MC_GRANULE, MC_CONTENTS_UNSET,
      mc_trace_capture (NULL, __builtin_frame_address (0)));
  for (int i = 0; i < 256; i++)
    copies[i] = block;
  return copies[0] == block ? NULL : size;
}

static void
exit_with_leaks (void)
{
  pthread_t thread;
  pthread_create (&thread, NULL, lose_block, (void *)500);
  pthread_join (thread, NULL);
  for (volatile int i = 0; i < 3; i++)
    lose_block ((void *)200);
  exit (0);
}

static void
free_root (void)
{
  mc_heap_free (root, 0);
}

static void
lose_root (void)
{
  root = NULL;
}

static void (*last_words) (void);

static __attribute__ ((destructor (101))) void
say_last_words (void)
{
  if (last_words)
    last_words ();
}

APART void
set_root (void)
{
  root = new_block (11);
}

static void
exit_with_root (void)
{
  set_root ();
  exit (0);
}

int
main (void)
{
  EXPECT_RUN (exit_with_hidden_blocks, 0, "^$");
  EXPECT_RUN (exit_with_leaks, 70,
              "3 blocks, 600 bytes in all.*a block of 500 bytes");
  last_words = lose_root;
  EXPECT_RUN (exit_with_root, 70, "11 bytes.*memcheck:leak");
  last_words = free_root;
  EXPECT_RUN (exit_with_root, 0, "^$");
  last_words = NULL;
  EXPECT (run_child (check_graphs) == 0);
}
