/* Strings that the library stores in the program's arrays.  */

#include "libc/answer.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

/* The library is told of no more room than this in a scratch array.  Its
   pages cost nothing until they are written.  */
#define MAX_SCRATCH ((size_t)1 << 30)

struct mc_answer
mc_will_answer (const struct mc_libc_call *call, void *buffer, size_t size)
{
  struct mc_answer answer = { buffer, size, buffer };
  if (!buffer)
    return answer;
  if (size > mc_room (call, buffer))
    {
      /* Not from the heap: some of these functions are async-signal-safe.  */
      int saved_errno = errno;
      size_t limit = mc_min (size, MAX_SCRATCH);
      void *scratch
          = mmap (NULL, limit, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
      errno = saved_errno;
      if (scratch != MAP_FAILED)
        return (struct mc_answer){ scratch, limit, buffer };
      size = mc_room (call, buffer);
    }
  mc_will_write (call, buffer, size);
  return answer;
}

void
mc_has_answered (const struct mc_libc_call *call,
                 const struct mc_answer *answer, size_t size)
{
  if (answer->start != answer->buffer)
    {
      mc_will_write (call, answer->buffer, size);
      memcpy (answer->buffer, answer->start, size);
      munmap (answer->start, answer->size);
    }
  if (answer->buffer)
    mc_has_written (answer->buffer, size);
}

char *
mc_has_answered_with (const struct mc_libc_call *call,
                      const struct mc_answer *answer, char *result)
{
  bool is_answer = result && result == answer->start;
  mc_has_answered (call, answer,
                   is_answer && answer->size ? mc_min (
                       strnlen (result, answer->size) + 1, answer->size)
                                             : 0);
  return is_answer ? answer->buffer : result;
}
