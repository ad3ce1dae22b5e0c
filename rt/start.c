/* The start and the end of a checked process, and its forks.  */

#include <errno.h>
#include <pthread.h>

#include "cache.h"
#include "choices.h"
#include "guest.h"
#include "heap.h"
#include "options.h"
#include "report/report.h"
#include "report/signals.h"
#include "roots.h"

/* These priorities are the implementation's, which the runtime is part of.  */
#if !defined __clang__
#pragma GCC diagnostic ignored "-Wprio-ctor-dtor"
#endif
#define OUTERMOST 1

/* atexit would tie the handler to this library, and run it too early.  */
extern int __cxa_atexit (void (*handler) (void *), void *data, void *library);

const struct mc_guest *mc_guest;

static struct mc_signal_lock start_lock;
static bool is_started;
/* A fatal error during the start may come back here, by way of malloc.  */
static MC_THREAD_LOCAL bool is_starting;

static void
before_fork (void)
{
  mc_scan_lock ();
  mc_slabs_lock ();
  mc_map_lock ();
}

static void
after_fork (void)
{
  mc_map_unlock ();
  mc_slabs_unlock ();
  mc_scan_unlock ();
}

static void
after_fork_in_child (void)
{
  mc_roots_forked ();
  after_fork ();
}

/* The first malloc can come before the C library is set up, so this keeps to
   system calls and the like.  */
void
mc_start (void)
{
  if (__atomic_load_n (&is_started, __ATOMIC_ACQUIRE) || is_starting)
    return;
  int saved_errno = errno;
  uint64_t signals = mc_signal_lock (&start_lock);
  is_starting = true;
  bool is_first = !is_started;
  if (is_first)
    {
      mc_space_start ();
      mc_slabs_start ();
      mc_caches_start ();
      mc_traces_start ();
      mc_scans_start ();
      mc_world_start ();
      __atomic_store_n (&is_started, true, __ATOMIC_RELEASE);
    }
  is_starting = false;
  mc_signal_unlock (&start_lock, signals);
  /* As early as can be: the handlers of later libraries then run outside
     these, and may allocate.  */
  if (is_first)
    pthread_atfork (before_fork, after_fork, after_fork_in_child);
  errno = saved_errno;
}

static __attribute__ ((constructor (OUTERMOST))) void
start_process (void)
{
  int saved_errno = errno;
  mc_start ();
  mc_options_start ();
  mc_reports_start ();
  mc_signals_start ();
  mc_choices_start ();
  errno = saved_errno;
}

static void
finish_process (void *data)
{
  (void)data;
  if (mc_report_is_on (MC_LEAK))
    mc_check_leaks_at_exit ();
  mc_report_finish ();
}

/* Destructors are run by the last exit handler.  One that is added now runs
   after all of them, in static programs too.  */
static __attribute__ ((destructor (OUTERMOST))) void
schedule_finish (void)
{
  if (__cxa_atexit (finish_process, NULL, NULL) != 0)
    finish_process (NULL);
}
