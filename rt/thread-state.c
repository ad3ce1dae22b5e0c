/* The records of ring.h, from a thread's first local to its end, and the
   chunks of thread-locals.  */

#include <errno.h>
#include <pthread.h>

#include "report/report.h"
#include "ring.h"
#include "stack.h"
#include "static.h"

struct mc_thread_state *mc_threads;

MC_THREAD_LOCAL struct mc_thread_state *mc_own_thread;

/* Until mc_ring_step has run, these send each local there.  */
static struct mc_cursor no_cursors[MC_INLINE_RINGS]
    = { [0 ... MC_INLINE_RINGS - 1] = { .slot = &mc_end_of_batch } };

MC_THREAD_LOCAL struct mc_cursor *__memcheck_cursors = no_cursors;

/* Set once the thread's destructors run.  Nothing would remove a thread-local
   that is added later, and its memory may be unmapped.  */
static MC_THREAD_LOCAL bool is_ending;

static pthread_key_t end_key;
static bool has_end_key;

static void
push (struct mc_variable_chunk **list, struct mc_variable_chunk *chunk)
{
  chunk->next = *list;
  while (!__atomic_compare_exchange_n (list, &chunk->next, chunk, false,
                                       __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    ;
}

static void
remove_thread_locals (struct mc_thread_state *thread)
{
  while (thread->thread_locals)
    {
      struct mc_variable_chunk *chunk = thread->thread_locals;
      thread->thread_locals = chunk->next;
      mc_static_remove (chunk);
      push (&thread->spare_thread_locals, chunk);
    }
}

/* The locals of coroutines stay, for another thread may resume them.  */
static void
end_thread (void *record)
{
  struct mc_thread_state *thread = record;
  is_ending = true;
  remove_thread_locals (thread);
  struct mc_stack_bounds stack = mc_stack_bounds ();
  mc_thread_sweep (thread, stack.low, stack.high);
  mc_own_thread = NULL;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  __memcheck_cursors = no_cursors;
  __atomic_store_n (&thread->is_taken, false, __ATOMIC_RELEASE);
}

/* In a child, the C library frees the other threads' stacks, and their
   thread-locals with them.  */
static void
forget_other_threads (void)
{
  for (struct mc_thread_state *thread = mc_threads; thread;
       thread = thread->next)
    if (thread != mc_own_thread)
      remove_thread_locals (thread);
}

/* Early, since the first keys of a process can be set without malloc.  */
static __attribute__ ((constructor)) void
create_end_key (void)
{
  has_end_key = pthread_key_create (&end_key, end_thread) == 0;
  pthread_atfork (NULL, NULL, forget_other_threads);
}

static struct mc_thread_state *
find_free_record (void)
{
  for (struct mc_thread_state *thread = mc_threads; thread;
       thread = thread->next)
    if (!thread->is_taken
        && !__atomic_exchange_n (&thread->is_taken, true, __ATOMIC_ACQUIRE))
      return thread;

  struct mc_thread_state *thread = mc_chunks_allocate (sizeof *thread);
  if (!thread)
    mc_fatal ("no memory for the locals of another thread");
  for (unsigned i = 0; i < MC_RINGS; i++)
    thread->cursors[i].slot = &mc_end_of_batch;
  thread->is_taken = true;
  thread->next = mc_threads;
  while (!__atomic_compare_exchange_n (&mc_threads, &thread->next, thread,
                                       false, __ATOMIC_RELEASE,
                                       __ATOMIC_RELAXED))
    ;
  return thread;
}

struct mc_thread_state *
mc_thread_take (void)
{
  int saved_errno = errno;
  mc_start ();
  struct mc_thread_state *thread = find_free_record (), *none = NULL;
  /* A signal handler may have taken one meanwhile.  */
  if (!__atomic_compare_exchange_n (&mc_own_thread, &none, thread, false,
                                    __ATOMIC_RELAXED, __ATOMIC_RELAXED))
    __atomic_store_n (&thread->is_taken, false, __ATOMIC_RELEASE);
  else if (has_end_key)
    pthread_setspecific (end_key, thread);
  errno = saved_errno;
  return mc_own_thread;
}

static __attribute__ ((noinline)) void
add_thread_local (const void *address, const struct mc_variable *variable)
{
  int saved_errno = errno;
  struct mc_thread_state *thread
      = mc_own_thread ? mc_own_thread : mc_thread_take ();
  /* Taking the whole list keeps a signal handler from getting the same.  */
  struct mc_variable_chunk *chunk = __atomic_exchange_n (
      &thread->spare_thread_locals, NULL, __ATOMIC_RELAXED);
  if (chunk)
    thread->spare_thread_locals = chunk->next;
  else
    chunk = mc_chunks_allocate (sizeof *chunk);

  if (chunk)
    push (mc_static_add (chunk, address, variable)
              ? &thread->thread_locals
              : &thread->spare_thread_locals,
          chunk);
  errno = saved_errno;
}

void
__memcheck_thread_local (const void *address,
                         const struct mc_variable *variable)
{
  /* Those of a library that was opened late lie in a block of the heap.  */
  if (mc_chunk_find ((uintptr_t)address)->kind == MC_CHUNK_UNKNOWN
      && (uintptr_t)address % MC_GRANULE == 0 && !is_ending)
    add_thread_local (address, variable);
}
