/* The stream that stands for standard input.  */

#include "input.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "board.h"
#include "outside.h"
#include "vm/foreign.h"
#include "vm/host.h"
#include "vm/memory.h"
#include "vm/globals.h"

#define MAX_INPUT ((size_t)1 << 30)
#define PIECE ((size_t)64 << 10)

static const char readers[] = "?(v)?(f)scanf ?(f)getc getchar fgets fread "
                              "getline getdelim ungetc feof clearerr";

static struct
{
  atomic_flag lock;
  _Atomic size_t size;
  _Atomic bool has_ended;
  char bytes[MAX_INPUT + PIECE];
} * kept;

/* In the state: twice the offset, plus 1 if the stream has met its end.  */
static struct vm_value place;

/* Where the stream's next refill begins.  */
static size_t cursor;

/* Wait for input at OFFSET, and give how much of SIZE bytes there is.  */
static size_t
available (size_t offset, size_t size)
{
  if (offset >= kept->size && !kept->has_ended)
    {
      if (offset >= MAX_INPUT)
        vm_unsupported ("more than 1 GiB of input in a search");
      int saved_errno = errno;
      explore_lock (&kept->lock);
      if (offset >= kept->size && !kept->has_ended)
        {
          ssize_t got = TEMP_FAILURE_RETRY (
              read (STDIN_FILENO, kept->bytes + kept->size, PIECE));
          kept->size += got > 0 ? got : 0;
          kept->has_ended = got <= 0;
        }
      explore_unlock (&kept->lock);
      errno = saved_errno;
    }
  size_t rest = kept->size - offset;
  return size < rest ? size : rest;
}

static ssize_t
refill (void *cookie, char *buffer, size_t size)
{
  (void)cookie;
  size = available (cursor, size);
  memcpy (buffer, kept->bytes + cursor, size);
  cursor += size;
  return (ssize_t)size;
}

static int
seek (void *cookie, off64_t *offset, int whence)
{
  (void)cookie;
  cursor = *offset += whence == SEEK_CUR ? (off64_t)cursor : 0;
  return 0;
}

static uint64_t
load_place (void)
{
  return *(const uint64_t *)place.bits;
}

static void
store_place (size_t offset, bool is_at_end)
{
  uint64_t word = 2 * offset + is_at_end;
  explore_keep (place, &word, sizeof word);
}

/* The stream keeps nothing from one call to the next.  */
static enum vm_outcome
read_stream (struct vm_call *call)
{
  int saved_errno = errno;
  uint64_t before = load_place ();
  fseeko (stdin, (off_t)(before / 2), SEEK_SET);
  if (before % 2)
    getc (stdin);
  errno = saved_errno;
  vm_call_native (call);
  saved_errno = errno;
  store_place (ftello (stdin), feof (stdin));
  errno = saved_errno;
  return VM_DONE;
}

static enum vm_outcome
unread (struct vm_call *call)
{
  int byte = (int)vm_argument (call, 0).bits;
  size_t offset = load_place () / 2;
  if (byte != EOF && (!offset || kept->bytes[offset - 1] != (char)byte))
    vm_unsupported ("ungetc of a byte other than the last one read, in a "
                    "search");
  return read_stream (call);
}

static enum vm_outcome
read_descriptor (struct vm_call *call)
{
  if ((int)vm_argument (call, 0).bits != STDIN_FILENO)
    vm_unsupported ("reading a file other than standard input in a search");
  struct vm_value buffer = vm_argument (call, 1);
  size_t size = vm_argument (call, 2).bits, got = 0;
  size_t offset = load_place () / 2;
  if (!size || !vm_check (buffer, size, true))
    return VM_DONE;
  /* The result must not depend on how the input arrives.  */
  for (size_t more = 1; more && got < size; got += more)
    more = available (offset + got, size - got);
  vm_write (buffer, kept->bytes + offset, got);
  store_place (offset + got, false);
  call->result->bits = got;
  return VM_DONE;
}

static enum vm_outcome
give_descriptor (struct vm_call *call)
{
  const FILE *stream = (const FILE *)vm_argument (call, 0).bits;
  return stream == stdin ? VM_DONE : vm_call_native (call);
}

void
explore_input_start (void)
{
  /* Small, since each call fills it afresh.  */
  static char buffer[128];
  kept = explore_share (sizeof *kept);
  place = vm_new_global ("the place in standard input", sizeof (uint64_t));
  stdin = fopencookie (
      NULL, "r", (cookie_io_functions_t){ .read = refill, .seek = seek });
  if (!stdin)
    mc_fatal ("no memory for standard input");
  setvbuf (stdin, buffer, _IOFBF, sizeof buffer);
}

bool
explore_input_has (const char *name)
{
  return explore_is_among (name, readers) || explore_is_among (name, "fileno");
}

void
explore_input_adapt (struct vm_function *function)
{
  if (!function->native)
    return;
  if (explore_is_among (function->name, "ungetc"))
    function->intrinsic = unread;
  else if (explore_is_among (function->name, "read"))
    function->intrinsic = read_descriptor;
  else if (explore_is_among (function->name, "fileno"))
    function->intrinsic = give_descriptor;
  else if (explore_is_among (function->name, readers))
    function->intrinsic = read_stream;
}
