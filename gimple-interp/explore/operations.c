/* The functions that other threads can tell from plain code.  */

#include "operations.h"

#include <errno.h>
#include <fnmatch.h>

#include "vm/foreign.h"
#include "vm/host.h"
#include "vm/table.h"

/* The first pattern that matches decides.  */
static const struct
{
  const char *pattern;
  enum explore_operation operation;
} patterns[] = {
  { "@(pthread|thrd)_create", EXPLORE_CREATE },
  { "@(pthread|thrd)_exit", EXPLORE_THREAD_EXIT },
  { "@(pthread|thrd)_join", EXPLORE_JOIN },
  { "pthread_*join_np", EXPLORE_TRY_JOIN },
  { "@(pthread|thrd)_detach", EXPLORE_DETACH },
  { "pthread_attr_setdetachstate", EXPLORE_DETACH },

  { "@(pthread_mutex|mtx)_lock", EXPLORE_LOCK },
  { "pthread_spin_lock", EXPLORE_SPIN },
  { "sem_wait", EXPLORE_TAKE },
  { "@(pthread_*|mtx)_@(try|timed|clock)?(rd|wr)lock", EXPLORE_TRY_LOCK },
  { "@(pthread_*|mtx)_unlock", EXPLORE_UNLOCK },
  { "pthread_rwlock_@(rd|wr)lock", EXPLORE_SYNCHRONIZE },
  { "@(pthread_cond|cnd)_@(*wait|signal|broadcast)", EXPLORE_SYNCHRONIZE },
  { "sem_@(*wait|post|getvalue)", EXPLORE_SYNCHRONIZE },
  { "@(pthread_barrier_wait|pthread_once|call_once)", EXPLORE_SYNCHRONIZE },

  { "__@(atomic_*_fence|atomic_is_lock_free|sync_synchronize)",
    EXPLORE_PLAIN },
  { "__@(atomic|sync)_*", EXPLORE_VISIBLE },
  /* All threads share the state of rand, and the place in the input.  */
  { "?(s)rand?(om)", EXPLORE_VISIBLE },
  { "?(__isoc??_)?(v)?(f)scanf", EXPLORE_VISIBLE },
  { "@(?(f|un)getc|getchar|fgets|?(f)read|getline|getdelim|feof)?(_unlocked)",
    EXPLORE_VISIBLE },
  { "f@(|try|un)lockfile", EXPLORE_VISIBLE },
  { "@(|u|nano|clock_nano|thrd_)sleep", EXPLORE_VISIBLE },
  { "@(sched|thrd|pthread)_yield", EXPLORE_VISIBLE },
  { "@(?(_|quick_)exit|_Exit|abort|?(v)err?(x)|error?(_at_line))",
    EXPLORE_VISIBLE },
  { "@(?(__)memcheck|__VERIFIER)_assume", EXPLORE_VISIBLE },
};

enum explore_operation
explore_operation_named (const char *name)
{
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
    if (fnmatch (patterns[i].pattern, name, FNM_EXTMATCH) == 0)
      return patterns[i].operation;
  return EXPLORE_PLAIN;
}

static enum explore_operation
operation_of (const struct vm_function *function)
{
  static struct vm_table known;
  if (!function || function->body)
    return EXPLORE_PLAIN;
  enum explore_operation *operation
      = vm_table_get (&known, (uintptr_t)function);
  if (!operation)
    {
      int saved_errno = errno;
      operation = vm_table_put (&known, (uintptr_t)function,
                                vm_allocate (1, sizeof *operation));
      *operation = explore_operation_named (function->name);
      errno = saved_errno;
    }
  return *operation;
}

enum explore_operation
explore_operation_at (const struct vm_frame *frame, const struct vm_op *call)
{
  const struct vm_call_site *site = call->site;
  struct vm_value chain;
  if (!site)
    return EXPLORE_PLAIN;
  return operation_of (
      site->is_direct
          ? site->function
          : vm_function_at (vm_at (frame, site->callee)->bits, &chain));
}

enum explore_operation
explore_running_operation (void)
{
  const struct vm_frame *frame = vm_current->frame;
  const struct vm_op *op = vm_current->next;
  return frame && vm_source (frame->function, op)->opcode == IR_OP_CALL
             ? operation_of (op->site->function)
             : EXPLORE_PLAIN;
}
