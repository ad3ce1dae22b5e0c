/* Where a thread's stack lies.  pthread_getattr_np knows, but it allocates
   while it holds a lock, so malloc and signal handlers cannot ask it.  */

#include "stack.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include "access.h"
#include "space.h"

extern void *__libc_stack_end;

static MC_THREAD_LOCAL struct
{
  struct mc_stack_bounds bounds;
  bool is_known;
} own;

/* After a fork, another thread can have the id of the process.  */
static pthread_t first_thread;

static __attribute__ ((constructor)) void
note_first_thread (void)
{
  if (!first_thread && gettid () == getpid ())
    first_thread = pthread_self ();
}

static struct mc_stack_bounds
first_thread_bounds (void)
{
  struct rlimit limit;
  size_t size = MC_MAX_STACK;
  if (getrlimit (RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < size)
    size = limit.rlim_cur;
  uintptr_t high = ((uintptr_t)__libc_stack_end + MC_PAGE) & -MC_PAGE;
  return (struct mc_stack_bounds){ high - size, high };
}

/* The start of the mapping that holds ADDRESS, or 0.  The system calls are
   made directly, since the library's are cancellation points.  */
static uintptr_t
mapping_start (uintptr_t address)
{
  long file = mc_syscall (SYS_open, (uintptr_t) "/proc/thread-self/maps",
                          O_RDONLY | O_CLOEXEC, 0, 0);
  if (file < 0)
    return 0;

  /* A line begins "START-END ", and lines are in ascending order.  */
  uintptr_t range[2] = { 0, 0 };
  unsigned field = 0;
  bool is_found = false;
  char text[512] = "";
  for (long size;
       !is_found
       && (size = mc_syscall (SYS_read, file, (uintptr_t)text, sizeof text, 0))
              > 0;)
    for (long i = 0; i < size && !is_found; i++)
      if (text[i] == '\n')
        range[0] = range[1] = field = 0;
      else if (field < 2 && (text[i] == '-' || text[i] == ' '))
        is_found = ++field == 2 && address < range[1];
      else if (field < 2)
        range[field] = range[field] * 16
                       + (text[i] <= '9' ? text[i] - '0' : text[i] - 'a' + 10);
  mc_syscall (SYS_close, file, 0, 0, 0);
  return is_found ? range[0] : 0;
}

/* glibc puts a thread's descriptor at the top of its stack.  */
static struct mc_stack_bounds
later_thread_bounds (void)
{
  uintptr_t high = (uintptr_t)pthread_self ();
  const struct mc_chunk *block = mc_map ? mc_chunk_find (high) : NULL;
  uintptr_t low = block && mc_chunk_is_live_block (block)
                      ? block->start
                      : mapping_start (high);
  return (struct mc_stack_bounds){ low, low ? high : 0 };
}

struct mc_stack_bounds
mc_stack_bounds (void)
{
  if (__builtin_expect (!own.is_known, 0))
    {
      int saved_errno = errno;
      note_first_thread ();
      own.bounds = pthread_equal (pthread_self (), first_thread)
                       ? first_thread_bounds ()
                       : later_thread_bounds ();
      __atomic_store_n (&own.is_known, true, __ATOMIC_RELEASE);
      errno = saved_errno;
    }
  return own.bounds;
}
