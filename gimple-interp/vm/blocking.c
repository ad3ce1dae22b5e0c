/* Calls that would put the whole process to sleep.  While a thread is alone,
   each is the library's.  Otherwise it is made only once it need not wait.  */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "access.h"
#include "foreign.h"
#include "waits.h"

#define MILLISECOND (VM_SECOND / 1000)
#define MICROSECOND (VM_SECOND / 1000000)
#define NO_TIMEOUT (-1)
#define NO_FLAGS UINT_MAX

static bool
is_plain (void)
{
  return vm_is_alone () && vm_self ()->wait.kind == VM_WAIT_NONE
         && !vm_scheduler;
}

static enum vm_outcome
call_library (struct vm_call *call)
{
  vm_self ()->wait = (struct vm_wait){ 0 };
  return vm_call_native (call);
}

/* Whether the SIZE bytes at POINTER can be looked at.  If they cannot, the
   library's wrapper will say so.  */
static bool
is_readable (struct vm_value pointer, size_t size)
{
  return mc_access_fits (mc_chunk_find (pointer.bits), pointer.bits, size,
                         false);
}

/* Sleeping.  */

/* Gives EINTR with the time that is left in *LEFT.  */
static int
sleep_for (int64_t nanoseconds, int64_t *left)
{
  const struct vm_wait *wait = &vm_self ()->wait;
  *left = 0;
  if (nanoseconds < 0)
    return EINVAL;
  if (vm_scheduler)
    return 0;
  vm_set_timeout (nanoseconds);
  if (wait->kind == VM_WAIT_NONE)
    return vm_wait_for (VM_WAIT_SLEEP, vm_integer (0));
  if (vm_has_expired ())
    return 0;
  if (!wait->is_interrupted)
    return VM_WAITS;
  *left = wait->real_deadline - vm_clock (CLOCK_MONOTONIC);
  return *left > 0 ? EINTR : 0;
}

/* TIME and REST point to a struct timespec.  REST may be null.  */
static int
sleep_as_asked (struct vm_value time, struct vm_value rest)
{
  int64_t left;
  int error = sleep_for (vm_load_time (time), &left);
  if (error == EINTR && rest.bits)
    vm_write (rest, &(struct timespec){ left / VM_SECOND, left % VM_SECOND },
              sizeof (struct timespec));
  return error;
}

static enum vm_outcome
do_sleep (struct vm_call *call)
{
  int64_t left;
  if (is_plain ())
    return vm_call_native (call);
  int error
      = sleep_for ((uint32_t)VM_ARG (0).bits * (int64_t)VM_SECOND, &left);
  return vm_answer (call, error == EINTR ? (int)(left / VM_SECOND) : error);
}

static enum vm_outcome
do_usleep (struct vm_call *call)
{
  int64_t left, time = (uint32_t)VM_ARG (0).bits * (int64_t)MICROSECOND;
  return is_plain () ? vm_call_native (call)
                     : vm_answer_errno (call, sleep_for (time, &left));
}

static enum vm_outcome
do_nanosleep (struct vm_call *call)
{
  return is_plain ()
             ? vm_call_native (call)
             : vm_answer_errno (call, sleep_as_asked (VM_ARG (0), VM_ARG (1)));
}

static enum vm_outcome
do_thrd_sleep (struct vm_call *call)
{
  int error = sleep_as_asked (VM_ARG (0), VM_ARG (1));
  return vm_answer (call, error == EINTR ? -1 : error == EINVAL ? -2 : error);
}

static enum vm_outcome
do_clock_nanosleep (struct vm_call *call)
{
  if (is_plain ())
    return vm_call_native (call);
  if (!(VM_ARG (1).bits & TIMER_ABSTIME))
    return vm_answer (call, sleep_as_asked (VM_ARG (2), VM_ARG (3)));
  int error = vm_give_up (VM_UNTIL_BY (0, 2));
  if (!error)
    error = vm_self ()->wait.is_interrupted
                ? EINTR
                : vm_wait_for (VM_WAIT_SLEEP, vm_integer (0));
  return vm_answer (call, error == ETIMEDOUT ? 0 : error);
}

static enum vm_outcome
do_sched_yield (struct vm_call *call)
{
  return vm_answer (call, vm_self ()->wait.kind == VM_WAIT_NONE
                                  && !vm_is_alone () && !vm_scheduler
                              ? vm_yield ()
                              : 0);
}

/* Waiting for the outside.  */

static enum vm_outcome
try_later (struct vm_call *call)
{
  return vm_answer (call, vm_wait_for (VM_WAIT_OUTSIDE, vm_integer (0)));
}

/* Give 0 after TIMEOUT nanoseconds, or fail after a signal's handler.  */
static enum vm_outcome
try_until (struct vm_call *call, int64_t timeout)
{
  if (vm_self ()->wait.is_interrupted)
    return vm_answer_errno (call, EINTR);
  if (timeout >= 0)
    vm_set_timeout (timeout);
  return vm_has_expired () ? vm_answer (call, 0) : try_later (call);
}

static bool
would_block (int file, short events)
{
  int saved_errno = errno;
  bool blocks = file >= 0
                && poll (&(struct pollfd){ file, events, 0 }, 1, 0) == 0
                && !(fcntl (file, F_GETFL) & O_NONBLOCK);
  errno = saved_errno;
  return blocks;
}

/* The socket option NAME of FILE.  *VALUE stays if there is none.  */
static void
get_option (int file, int name, void *value, socklen_t size)
{
  int saved_errno = errno;
  getsockopt (file, SOL_SOCKET, name, value, &size);
  errno = saved_errno;
}

/* The first argument is a file, and number FLAGS has MSG_DONTWAIT or not.  */
static enum vm_outcome
when_ready (struct vm_call *call, short events, unsigned flags)
{
  int file = (int)VM_ARG (0).bits;
  if (vm_is_alone () || VM_ARG (flags).bits & MSG_DONTWAIT
      || !would_block (file, events))
    return call_library (call);
  struct timeval limit = { 0 };
  get_option (file, events == POLLIN ? SO_RCVTIMEO : SO_SNDTIMEO, &limit,
              sizeof limit);
  if (limit.tv_sec || limit.tv_usec)
    vm_set_timeout (limit.tv_sec * VM_SECOND + limit.tv_usec * MICROSECOND);
  return vm_has_expired () ? vm_answer_errno (call, EAGAIN) : try_later (call);
}

static bool
is_byte_stream (int file)
{
  int type = 0;
  struct stat status;
  get_option (file, SO_TYPE, &type, sizeof type);
  return type == SOCK_STREAM
         || (fstat (file, &status) == 0 && S_ISFIFO (status.st_mode));
}

/* write and send.  Room for some bytes is not room for all, so they go in
   pieces, and PROGRESS counts those that have gone.  */
static enum vm_outcome
do_write (struct vm_call *call)
{
  int file = (int)VM_ARG (0).bits;
  size_t size = VM_ARG (2).bits, done = vm_self ()->wait.progress;
  if (!done
      && (vm_is_alone () || size <= PIPE_BUF || VM_ARG (3).bits & MSG_DONTWAIT
          || !is_byte_stream (file)))
    return when_ready (call, POLLOUT, 3);

  struct vm_value start, count, flags = VM_ARG (3);
  const struct vm_value *arguments[]
      = { call->arguments[0], &start, &count, &flags };
  struct vm_call piece = *call;
  piece.arguments = arguments;
  for (; done < size; done += call->result->bits)
    {
      vm_self ()->wait.progress = done;
      if (would_block (file, POLLOUT))
        return try_later (call);
      start = vm_offset (VM_ARG (1), (int64_t)done);
      count = vm_integer (size - done < PIPE_BUF ? size - done : PIPE_BUF);
      call_library (&piece);
      if ((int64_t)call->result->bits <= 0)
        break;
    }
  if (done)
    *call->result = vm_integer (done);
  return VM_DONE;
}

/* Only the first byte is waited for.  */
static enum vm_outcome
when_buffered (struct vm_call *call, struct vm_value pointer)
{
  const FILE *stream = (const FILE *)pointer.bits;
  return !vm_is_alone () && is_readable (pointer, sizeof (FILE))
                 && stream->_IO_read_ptr >= stream->_IO_read_end
                 && would_block (stream->_fileno, POLLIN)
             ? try_later (call)
             : call_library (call);
}

static enum vm_outcome
when_polled (struct vm_call *call, struct pollfd *files, nfds_t count,
             int milliseconds)
{
  if (is_plain () || milliseconds == 0)
    return vm_call_native (call);
  if (poll (files, count, 0) != 0)
    return call_library (call);
  return try_until (call, milliseconds * (int64_t)MILLISECOND);
}

static enum vm_outcome
do_poll (struct vm_call *call)
{
  struct pollfd *files = (struct pollfd *)VM_ARG (0).bits;
  nfds_t count = VM_ARG (1).bits;
  if (count > INT_MAX
      || (count && !is_readable (VM_ARG (0), count * sizeof *files)))
    return call_library (call);
  return when_polled (call, files, count, (int)VM_ARG (2).bits);
}

static enum vm_outcome
do_epoll_wait (struct vm_call *call)
{
  return when_polled (call,
                      &(struct pollfd){ (int)VM_ARG (0).bits, POLLIN, 0 }, 1,
                      (int)VM_ARG (3).bits);
}

static enum vm_outcome
do_select (struct vm_call *call)
{
  fd_set sets[3] = { 0 };
  struct vm_value time = VM_ARG (4);
  if (is_plain ()
      || (time.bits && !is_readable (time, sizeof (struct timeval))))
    return call_library (call);
  for (unsigned i = 0; i < 3; i++)
    if (is_readable (VM_ARG (1 + i), sizeof *sets))
      sets[i] = *(const fd_set *)VM_ARG (1 + i).bits;
    else if (VM_ARG (1 + i).bits)
      return call_library (call);
  int count = (int)VM_ARG (0).bits;
  if (count > FD_SETSIZE
      || select (count, sets, sets + 1, sets + 2, &(struct timeval){ 0 }) != 0)
    return call_library (call);

  const struct timeval *limit = (const struct timeval *)time.bits;
  enum vm_outcome outcome = try_until (
      call, limit && limit->tv_sec < INT_MAX
                ? limit->tv_sec * VM_SECOND + limit->tv_usec * MICROSECOND
                : NO_TIMEOUT);
  if (outcome == VM_DONE && call->result->bits == 0)
    for (unsigned i = 1; i <= 4; i++)
      if (VM_ARG (i).bits)
        vm_write (VM_ARG (i), NULL, i < 4 ? sizeof *sets : sizeof *limit);
  return outcome;
}

/* CHILD and OPTIONS are as for waitpid.  */
static enum vm_outcome
when_changed (struct vm_call *call, pid_t child, int options)
{
  siginfo_t info = { .si_pid = 0 };
  idtype_t type = child > 0 ? P_PID : child == -1 ? P_ALL : P_PGID;
  return !vm_is_alone () && !(options & WNOHANG)
                 && waitid (type, child > 0 ? child : -child, &info,
                            options | WEXITED | WNOHANG | WNOWAIT)
                        == 0
                 && !info.si_pid
             ? try_later (call)
             : call_library (call);
}

static enum vm_outcome
do_sigwait (struct vm_call *call)
{
  sigset_t pending;
  if (vm_is_alone () || !is_readable (VM_ARG (0), sizeof pending))
    return call_library (call);
  sigpending (&pending);
  for (int number = 1; number < NSIG; number++)
    if (sigismember (&pending, number) > 0
        && sigismember ((const sigset_t *)VM_ARG (0).bits, number) > 0)
      return call_library (call);
  return try_later (call);
}

/* To the library, all threads are one, and so all hold a stream's lock.  */
static enum vm_outcome
count_stream_lock (struct vm_call *call, int change)
{
  vm_self ()->streams_locked += change;
  return vm_call_native (call);
}

#define INTRINSICS(F) \
  F (read, when_ready (call, POLLIN, NO_FLAGS)) \
  F (recv, when_ready (call, POLLIN, 3)) \
  F (recvmsg, when_ready (call, POLLIN, 2)) \
  F (writev, when_ready (call, POLLOUT, NO_FLAGS)) \
  F (sendto, when_ready (call, POLLOUT, 3)) \
  F (sendmsg, when_ready (call, POLLOUT, 2)) \
  F (getchar, when_buffered (call, vm_pointer ((uintptr_t)stdin))) \
  F (getc, when_buffered (call, VM_ARG (0))) \
  F (fgets, when_buffered (call, VM_ARG (2))) \
  F (fread, when_buffered (call, VM_ARG (3))) \
  F (wait, when_changed (call, -1, 0)) \
  F (waitpid, \
     when_changed (call, (pid_t)VM_ARG (0).bits, (int)VM_ARG (2).bits)) \
  F (pause, \
     is_plain () ? vm_call_native (call) : try_until (call, NO_TIMEOUT)) \
  F (flockfile, count_stream_lock (call, 1)) \
  F (ftrylockfile, count_stream_lock (call, 1)) \
  F (funlockfile, count_stream_lock (call, -1))

#define DEFINE(name, expression) \
  static enum vm_outcome do_##name (struct vm_call *call) \
  { \
    return expression; \
  }
#define LIST(name, expression) VM_ENTRY (name),

INTRINSICS (DEFINE)

const struct vm_intrinsic_entry vm_blocking_intrinsics[] = {
  /* clang-format off */
  INTRINSICS (LIST)
  /* clang-format on */
  VM_ENTRY (sleep),
  VM_ENTRY (usleep),
  VM_ENTRY (nanosleep),
  VM_ENTRY (thrd_sleep),
  VM_ENTRY (clock_nanosleep),
  VM_ENTRY (sched_yield),
  { "thrd_yield", do_sched_yield },
  { "pthread_yield", do_sched_yield },
  { "readv", do_read },
  { "accept", do_read },
  { "accept4", do_read },
  { "recvfrom", do_recv },
  VM_ENTRY (write),
  { "send", do_write },
  { "fgetc", do_getc },
  { "fscanf", do_getc },
  { "__isoc99_fscanf", do_getc },
  { "__isoc23_fscanf", do_getc },
  { "scanf", do_getchar },
  { "__isoc99_scanf", do_getchar },
  { "__isoc23_scanf", do_getchar },
  { "getline", do_fgets },
  { "getdelim", do_fread },
  VM_ENTRY (poll),
  VM_ENTRY (epoll_wait),
  VM_ENTRY (select),
  VM_ENTRY (sigwait),
  { "sigwaitinfo", do_sigwait },
  { NULL, NULL }
};
