/* Files by name, and what is known of them.  */

#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/time.h>
#include <sys/types.h>
#include <utime.h>

#include "libc/answer.h"
#include "libc/wrapper.h"

/* The kernel answers a null path with an error, or gives it a meaning.  */
#define PATH(path) mc_uses_optional_string (call, path)

/* The parameters after the path, each with a comma before it, are in MORE.  */
#define ON_PATH(type, name, more, more_arguments, ...) \
  MC_WRAP_IF (result == 0, type, name, (const char *path MC_LIST more), \
              (path MC_LIST more_arguments), PATH (path), ##__VA_ARGS__)
#define ON_PATH_AT(name, more, more_arguments, ...) \
  MC_WRAP_IF ( \
      result == 0, int, name, (int directory, const char *path MC_LIST more), \
      (directory, path MC_LIST more_arguments), PATH (path), ##__VA_ARGS__)
#define ON_PATH_AND(name, type) ON_PATH (int, name, (, type value), (, value))
#define ON_TWO_PATHS(name) \
  ON_PATH (int, name, (, const char *other), (, other), PATH (other))

ON_PATH (int, chdir, (), ())
ON_PATH (int, remove, (), ())
ON_PATH (int, rmdir, (), ())
ON_PATH (int, unlink, (), ())
ON_PATH (void *, opendir, (), ())
ON_PATH_AND (access, int)
ON_PATH_AND (chmod, mode_t)
ON_PATH_AND (creat, mode_t)
ON_PATH_AND (creat64, mode_t)
ON_PATH_AND (mkdir, mode_t)
ON_PATH_AND (mkfifo, mode_t)
ON_PATH_AND (truncate, off_t)
ON_PATH_AND (truncate64, off_t)
ON_PATH_AND (__open_2, int)
ON_PATH_AND (__open64_2, int)
ON_PATH (int, chown, (, uid_t user, gid_t group), (, user, group))
ON_PATH (int, utime, (, const struct utimbuf *times), (, times),
         MC_USES (times))
ON_PATH (int, utimes, (, const struct timeval (*times)[2]), (, times),
         MC_USES (times))
ON_TWO_PATHS (link)
ON_TWO_PATHS (rename)
ON_TWO_PATHS (symlink)
ON_PATH_AT (faccessat, (, int mode, int flags), (, mode, flags))
ON_PATH_AT (mkdirat, (, mode_t mode), (, mode))
ON_PATH_AT (unlinkat, (, int flags), (, flags))
ON_PATH_AT (__openat_2, (, int flags), (, flags))
ON_PATH_AT (__openat64_2, (, int flags), (, flags))
ON_PATH_AT (utimensat, (, const struct timespec (*times)[2], int flags),
            (, times, flags), MC_READS (times))

/* The parameters before the path, each with a comma after it, are in MORE.  */
#define OPEN(name, more, more_arguments) \
  MC_WRAPPER (int, name, (MC_LIST more const char *path, int flags, ...)) \
  { \
    MC_BEGIN (name); \
    PATH (path); \
    va_list rest; \
    va_start (rest, flags); \
    bool creates = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE; \
    mode_t mode = creates ? va_arg (rest, mode_t) : 0; \
    va_end (rest); \
    return MC_REAL (name) (MC_LIST more_arguments path, flags, mode); \
  }

OPEN (open, (), ())
OPEN (open64, (), ())
OPEN (openat, (int directory, ), (directory, ))
OPEN (openat64, (int directory, ), (directory, ))

/* Status.  */

#define STATUS(name, type) \
  ON_PATH (int, name, (, type * status), (, status), MC_FILLS (status)) \
  MC_WRAP_IF (result == 0, int, f##name, (int fd, type *status), \
              (fd, status), MC_FILLS (status))

STATUS (stat, struct stat)
STATUS (stat64, struct stat64)
STATUS (statvfs, struct statvfs)
STATUS (statvfs64, struct statvfs64)
ON_PATH (int, lstat, (, struct stat *status), (, status), MC_FILLS (status))
ON_PATH (int, lstat64, (, struct stat64 *status), (, status),
         MC_FILLS (status))
ON_PATH_AT (fstatat, (, struct stat *status, int flags), (, status, flags),
            MC_FILLS (status))
ON_PATH_AT (fstatat64, (, struct stat64 *status, int flags), (, status, flags),
            MC_FILLS (status))

MC_WRAP_IF (result == 0, int, pipe, (int (*ends)[2]), (ends), MC_FILLS (ends))
MC_WRAP_IF (result == 0, int, pipe2, (int (*ends)[2], int flags),
            (ends, flags), MC_FILLS (ends))

/* Names that the library makes.  */

#define FROM_TEMPLATE(type, name) \
  MC_WRAP (type, name, (char *pattern), (pattern), \
           mc_fills (call, pattern, mc_uses_string (call, pattern)))

FROM_TEMPLATE (int, mkstemp)
FROM_TEMPLATE (int, mkstemp64)
FROM_TEMPLATE (char *, mkdtemp)

#define READ_LINK(name, more, more_arguments) \
  MC_WRAP_ANSWER ( \
      mc_has_answered (call, &answer, result > 0 ? result : 0), ssize_t, \
      name, (MC_LIST more const char *path, char *buffer, size_t size), size, \
      (MC_LIST more_arguments path, answer.start, answer.size), PATH (path))

READ_LINK (readlink, (), ())
READ_LINK (readlinkat, (int directory, ), (directory, ))

/* With no array, these allocate their result.  */
static char *
has_named (const struct mc_libc_call *call, const struct mc_answer *answer,
           char *result)
{
  if (!answer->buffer)
    mc_has_allocated (call, result);
  return mc_has_answered_with (call, answer, result);
}

#define NAME(name, parameters, room, arguments, ...) \
  MC_WRAP_ANSWER (result = has_named (call, &answer, result), char *, name, \
                  parameters, room, arguments, __VA_ARGS__)

NAME (getcwd, (char *buffer, size_t size), size, (answer.start, answer.size), )
NAME (__getcwd_chk, (char *buffer, size_t size, size_t room), size,
      (answer.start, answer.size, room), )
MC_WRAP_THEN (mc_has_allocated (call, result), char *, get_current_dir_name,
              (void), (), )
MC_WRAP_THEN (mc_has_allocated (call, result), char *, canonicalize_file_name,
              (const char *path), (path), PATH (path))

/* When a part of the path is missing, glibc fails but stores the path up to
   that part.  */
static char *
has_resolved (const struct mc_libc_call *call, const struct mc_answer *answer,
              char *result)
{
  if (result || !answer->buffer)
    return has_named (call, answer, result);
  const char *end = memchr (answer->start, 0, answer->size);
  const char *start = answer->start;
  mc_has_answered (call, answer, end && *start == '/' ? end - start + 1 : 0);
  return NULL;
}

#define RESOLVE(name, more, more_arguments) \
  MC_WRAP_ANSWER (result = has_resolved (call, &answer, result), char *, \
                  name, (const char *path, char *buffer MC_LIST more), \
                  PATH_MAX, (path, answer.start MC_LIST more_arguments), \
                  PATH (path))

RESOLVE (realpath, (), ())
RESOLVE (__realpath_chk, (, size_t room), (, room))

/* These may end a part of PATH with a terminator.  */
static void
trims (const struct mc_libc_call *call, char *path)
{
  if (path)
    mc_will_write (call, path,
                   mc_min (mc_uses_string (call, path), mc_room (call, path)));
}

MC_WRAP (char *, dirname, (char *path), (path), trims (call, path))
MC_WRAP (char *, __xpg_basename, (char *path), (path), trims (call, path))
MC_WRAP (char *, basename, (const char *path), (path),
         mc_uses_string (call, path))
