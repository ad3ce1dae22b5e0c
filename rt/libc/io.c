/* Reading and writing file descriptors and sockets, and waiting for them.  */

#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/uio.h>

#include "libc/wrapper.h"

/* A call that could write SIZE bytes gave RESULT.  It is larger than SIZE for
   a datagram that was cut short.  */
static void
has_read (void *buffer, size_t size, ssize_t result)
{
  if (result > 0)
    mc_has_written (buffer, mc_min (result, size));
}

/* The parameters after the buffer and its size, each with a comma before it,
   are in MORE.  */
#define READ(name, more, more_arguments) \
  MC_WRAP_THEN (has_read (buffer, size, result), ssize_t, name, \
                (int fd, void *buffer, size_t size MC_LIST more), \
                (fd, buffer, size MC_LIST more_arguments), \
                mc_will_write (call, buffer, size))
#define WRITE(name, more, more_arguments) \
  MC_WRAP ( \
      ssize_t, name, (int fd, const void *data, size_t size MC_LIST more), \
      (fd, data, size MC_LIST more_arguments), mc_uses (call, data, size))

READ (read, (), ())
READ (pread, (, off_t offset), (, offset))
READ (pread64, (, off_t offset), (, offset))
READ (recv, (, int flags), (, flags))
READ (__read_chk, (, size_t room), (, room))
READ (__pread_chk, (, off_t offset, size_t room), (, offset, room))
READ (__pread64_chk, (, off_t offset, size_t room), (, offset, room))
READ (__recv_chk, (, size_t room, int flags), (, room, flags))
WRITE (write, (), ())
WRITE (send, (, int flags), (, flags))
WRITE (pwrite, (, off_t offset), (, offset))
WRITE (pwrite64, (, off_t offset), (, offset))

MC_WRAP_THEN (has_read (buffer, size, result), ssize_t, getrandom,
              (void *buffer, size_t size, unsigned flags),
              (buffer, size, flags), mc_will_write (call, buffer, size))
MC_WRAP_IF (result == 0, int, getentropy, (void *buffer, size_t size),
            (buffer, size), mc_fills (call, buffer, size))

/* Vectors.  */

/* RULE applies to each part.  The kernel refuses a COUNT out of range.  */
static void
transfers (const struct mc_libc_call *call, const struct iovec *parts,
           size_t count,
           void (*rule) (const struct mc_libc_call *, const void *, size_t))
{
  if (count > IOV_MAX)
    return;
  mc_reads (call, parts, count * sizeof *parts);
  for (const struct iovec *part = parts; part < parts + count; part++)
    {
      MC_USES (&part->iov_len);
      if (part->iov_len)
        MC_USES (&part->iov_base);
      rule (call, part->iov_base, part->iov_len);
    }
}

static void
has_read_parts (const struct iovec *parts, size_t count, ssize_t result)
{
  for (size_t i = 0; i < count && result > 0; i++)
    {
      has_read (parts[i].iov_base, parts[i].iov_len, result);
      result -= (ssize_t)parts[i].iov_len;
    }
}

#define VECTORS(reader, writer, more, more_arguments) \
  MC_WRAP_THEN (has_read_parts (parts, count, result), ssize_t, reader, \
                (int fd, const struct iovec *parts, int count MC_LIST more), \
                (fd, parts, count MC_LIST more_arguments), \
                transfers (call, parts, count, mc_will_write)) \
  MC_WRAP (ssize_t, writer, \
           (int fd, const struct iovec *parts, int count MC_LIST more), \
           (fd, parts, count MC_LIST more_arguments), \
           transfers (call, parts, count, mc_uses))

VECTORS (readv, writev, (), ())
VECTORS (preadv, pwritev, (, off_t offset), (, offset))
VECTORS (preadv64, pwritev64, (, off_t offset), (, offset))

/* Sockets.  Addresses, options and control messages have padding, so they
   need not be set.  */

static void
reads_optional (const struct mc_libc_call *call, const void *start,
                size_t size)
{
  mc_reads (call, start, start ? size : 0);
}

/* The kernel stores at most *SIZE bytes at START, which may be null, and then
   their full number in *SIZE.  Gives the old *SIZE.  */
static socklen_t
will_store (struct mc_libc_call *call, void *start, socklen_t *size)
{
  if (!start || !size)
    return 0;
  MC_UPDATES (size);
  mc_will_write (call, start, *size);
  return *size;
}

static void
has_stored (const struct mc_libc_call *call, void *start,
            const socklen_t *size, socklen_t room, ssize_t result)
{
  if (result < 0)
    return;
  mc_has_filled (call);
  if (room)
    mc_has_written (start, mc_min (*size, room));
}

#define STORE(name, parameters, arguments) \
  MC_WRAP_THEN (has_stored (call, start, size, room, result), int, name, \
                parameters, arguments, \
                socklen_t room = will_store (call, start, size))
#define GET_ADDRESS(name) \
  STORE (name, (int fd, void *start, socklen_t *size), (fd, start, size))
#define SET_ADDRESS(name) \
  MC_WRAP (int, name, (int fd, const void *address, socklen_t size), \
           (fd, address, size), reads_optional (call, address, size))

GET_ADDRESS (accept)
GET_ADDRESS (getsockname)
GET_ADDRESS (getpeername)
STORE (accept4, (int fd, void *start, socklen_t *size, int flags),
       (fd, start, size, flags))
STORE (getsockopt, (int fd, int level, int name, void *start, socklen_t *size),
       (fd, level, name, start, size))
SET_ADDRESS (bind)
SET_ADDRESS (connect)
MC_WRAP (int, setsockopt,
         (int fd, int level, int name, const void *value, socklen_t size),
         (fd, level, name, value, size), reads_optional (call, value, size))
MC_WRAP_IF (result == 0, int, socketpair,
            (int domain, int type, int protocol, int (*ends)[2]),
            (domain, type, protocol, ends), MC_FILLS (ends))

#define RECEIVE_FROM(name, more, more_arguments) \
  MC_WRAP_THEN ( \
      (has_read (buffer, size, result), \
       has_stored (call, address, length, stored, result)), \
      ssize_t, name, \
      (int fd, void *buffer, size_t size MC_LIST more, int flags, \
       void *address, socklen_t *length), \
      (fd, buffer, size MC_LIST more_arguments, flags, address, length), \
      socklen_t stored = (mc_will_write (call, buffer, size), \
                          will_store (call, address, length)))

RECEIVE_FROM (recvfrom, (), ())
RECEIVE_FROM (__recvfrom_chk, (, size_t room), (, room))
MC_WRAP (ssize_t, sendto,
         (int fd, const void *data, size_t size, int flags,
          const void *address, socklen_t length),
         (fd, data, size, flags, address, length), mc_uses (call, data, size),
         reads_optional (call, address, length))

MC_WRAP (ssize_t, sendmsg, (int fd, const struct msghdr *message, int flags),
         (fd, message, flags), mc_reads (call, message, sizeof *message),
         reads_optional (call, message->msg_name, message->msg_namelen),
         reads_optional (call, message->msg_control, message->msg_controllen),
         transfers (call, message->msg_iov, message->msg_iovlen, mc_uses))

MC_WRAPPER (ssize_t, recvmsg, (int fd, struct msghdr *message, int flags))
{
  MC_BEGIN (recvmsg);
  mc_reads (call, message, sizeof *message);
  MC_FILLS (&message->msg_flags);
  MC_FILLS (&message->msg_controllen);
  socklen_t room = will_store (call, message->msg_name, &message->msg_namelen);
  void *control = message->msg_control;
  mc_will_write (call, control, control ? message->msg_controllen : 0);
  transfers (call, message->msg_iov, message->msg_iovlen, mc_will_write);

  ssize_t result = MC_REAL (recvmsg) (fd, message, flags);
  has_stored (call, message->msg_name, &message->msg_namelen, room, result);
  has_read_parts (message->msg_iov, message->msg_iovlen, result);
  if (result >= 0 && control)
    mc_has_written (control, message->msg_controllen);
  return result;
}

/* Waiting.  */

static void
polls (struct mc_libc_call *call, struct pollfd *entries, nfds_t count)
{
  mc_fills (call, entries, mc_array_size (count, sizeof *entries));
  for (struct pollfd *entry = entries; entries && entry < entries + count;
       entry++)
    {
      MC_USES (&entry->fd);
      if (entry->fd >= 0)
        MC_USES (&entry->events);
    }
}

MC_FORTIFIED (int, poll, (struct pollfd * entries, nfds_t count, int timeout),
              (entries, count, timeout), polls (call, entries, count))
MC_FORTIFIED (int, ppoll,
              (struct pollfd * entries, nfds_t count,
               const struct timespec *timeout, const sigset_t *mask),
              (entries, count, timeout, mask), polls (call, entries, count),
              MC_USES (timeout), MC_READS (mask))

/* The kernel takes the words that hold the first COUNT descriptors, but no
   more than the process has room for: programs pass the limit on open files,
   which can be far beyond FD_SETSIZE.  */
static void
selects (struct mc_libc_call *call, int count, fd_set *set)
{
  if (!set || count <= 0)
    return;
  size_t size = ((size_t)count + NFDBITS - 1) / NFDBITS * sizeof (fd_mask);
  if (size > sizeof *set)
    size
        = mc_min (size, mc_room (call, set) > sizeof *set ? mc_room (call, set)
                                                          : sizeof *set);
  mc_uses (call, set, mc_min (size, sizeof *set));
  mc_fills (call, set, size);
}

#define SELECT(name, more, more_arguments, ...) \
  MC_WRAP ( \
      int, name, \
      (int count, fd_set *in, fd_set *out, fd_set *urgent, MC_LIST more), \
      (count, in, out, urgent, MC_LIST more_arguments), \
      selects (call, count, in), selects (call, count, out), \
      selects (call, count, urgent), __VA_ARGS__)

SELECT (select, (struct timeval * timeout), (timeout), MC_UPDATES (timeout))
SELECT (pselect, (const struct timespec *timeout, const sigset_t *mask),
        (timeout, mask), MC_USES (timeout), MC_READS (mask))

MC_WRAP (int, epoll_ctl,
         (int set, int operation, int fd, struct epoll_event *event),
         (set, operation, fd, event),
         operation == EPOLL_CTL_DEL ? (void)0 : MC_READS (event))
MC_WRAP_THEN (
    mc_has_written (events, result > 0 ? result * sizeof *events : 0), int,
    epoll_wait, (int set, struct epoll_event *events, int count, int timeout),
    (set, events, count, timeout),
    mc_will_write (call, events, count > 0 ? count * sizeof *events : 0))
