/* Faults that no check saw.  */

#include "report/signals.h"

#include <asm/prctl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <threads.h>

#include "heap.h"
#include "outcome.h"

#define TAG(kind) "\\[memcheck:" kind "]\n"
/* The excerpt, if there is debug information, and the innermost frame.  */
#define IN(function) "( +[0-9]+ \\|" REST ")?    #0 " function "[ .]"

static char *volatile target;
static volatile int zero;

static void
store (void)
{
  *target = 1;
}

/* Makes a block's page fault, whatever the heap does with it.  */
static void
store_in_block (bool is_freed)
{
  char *block = mc_heap_allocate ((1 << 20) + 1, 4096, MC_CONTENTS_ZERO, 0);
  if (is_freed)
    mc_heap_free (block, 0);
  mprotect (block + (1 << 20), 1, PROT_NONE);
  target = block + (1 << 20) + !is_freed;
  store ();
}

static void
store_after_free (void)
{
  store_in_block (true);
}

static void
store_past_end (void)
{
  store_in_block (false);
}

static void
call (void)
{
  ((void (*) (void))target) ();
  zero = 0;
}

static void
measure (void)
{
  zero = (int)strlen (target);
}

static int
recurse (void *outer)
{
  char local[100] = { 0 };
  target = outer;
  return zero ? 0 : recurse (local) + *target;
}

static void
overflow (void)
{
  setrlimit (RLIMIT_STACK, &(struct rlimit){ 1 << 20, 1 << 20 });
  recurse (NULL);
}

static void *
recurse_in_thread (void *argument)
{
  recurse (argument);
  return NULL;
}

static void
overflow_thread (void)
{
  pthread_t thread;
  pthread_create (&thread, NULL, recurse_in_thread, NULL);
  pthread_join (thread, NULL);
}

static int
negate (void *argument)
{
  stack_t stack;
  EXPECT (sigaltstack (NULL, &stack) == 0 && !(stack.ss_flags & SS_DISABLE));
  target = stack.ss_sp;
  return -*(int *)argument;
}

static void
test_iso_thread (void)
{
  thrd_t thread;
  int value = 7;
  EXPECT (thrd_create (&thread, negate, &value) == thrd_success);
  EXPECT (thrd_join (thread, &value) == thrd_success && value == -7);
  EXPECT (msync (target, 1, MS_ASYNC) != 0);
}

static void
divide (void)
{
  zero = getpid () / zero;
}

static void
trap (void)
{
  __asm__ volatile("ud2");
}

static void
send (void)
{
  kill (getpid (), SIGSEGV);
}

static void
leave (int number)
{
  _exit (number);
}

static void
with_own_handler (void)
{
  signal (SIGSEGV, leave);
  mc_signals_start ();
  store ();
}

static void
store_after_restoring (void)
{
  signal (SIGSEGV, signal (SIGSEGV, leave));
  store ();
}

static void
raise_after_restoring (void)
{
  signal (SIGSEGV, signal (SIGSEGV, leave));
  raise (SIGSEGV);
}

static void
without_map (void)
{
  syscall (SYS_arch_prctl, ARCH_SET_GS, 0UL);
  mc_chunk_id id;
  __asm__ volatile("movl %%gs:0, %0" : "=r"(id) : : "memory");
  EXPECT (id == mc_map[0]);
}

int
main (void)
{
  EXPECT_RUN (store, 70, "write at address 0x0, " REST IN ("store"));
  EXPECT (output_matches (TAG ("null-dereference") ".* main " REST "$"));
  EXPECT_RUN (call, 70, TAG ("null-dereference") IN ("call"));
  EXPECT_RUN (measure, 70, "read at .*#[01] measure ");
  EXPECT_RUN (with_own_handler, SIGSEGV, "^$");
  EXPECT_RUN (store_after_restoring, 70, TAG ("null-dereference"));
  EXPECT_RUN (raise_after_restoring, -SIGSEGV, "^$");

  target = (char *)"literal";
  EXPECT_RUN (store, 70, TAG ("read-only") IN ("store"));
  EXPECT_RUN (call, 70, TAG ("wild-pointer") IN ("call"));
  target = (char *)0xdeadbeefdeadbeef;
  EXPECT_RUN (store, 70, TAG ("wild-pointer") IN ("store"));
  target = mmap (NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  EXPECT_RUN (store, 70, "protected " TAG ("wild-pointer"));
  target = mmap (NULL, 1, PROT_WRITE, MAP_SHARED, memfd_create ("", 0), 0);
  EXPECT_RUN (store, 70, "cannot supply " TAG ("wild-pointer"));

  EXPECT_RUN (store_after_free, 70, TAG ("use-after-free") ".* was freed ");
  EXPECT_RUN (store_past_end, 70, "offset 1048577 " TAG ("out-of-bounds"));

  EXPECT_RUN (overflow, 70, TAG ("stack-overflow") ".* more frames.* main ");
  EXPECT (output_count ("\n") < 30);
  EXPECT_RUN (overflow_thread, 70, TAG ("stack-overflow") ".* in thread ");
  test_iso_thread ();

  EXPECT_RUN (divide, -SIGFPE, "\\(SIGFPE)\n" IN ("divide"));
  EXPECT_RUN (trap, -SIGILL, "\\(SIGILL)\n" IN ("trap"));
  EXPECT_RUN (send, -SIGSEGV, "^$");
  EXPECT_RUN (abort, -SIGABRT, "^$");
  EXPECT_RUN (without_map, 0, "^$");
}
