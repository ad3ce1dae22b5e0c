/* A reader of the list of mappings in /proc, whose lines begin `START-END rw'
   in order of address.  */

#include "mapped.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

struct reader
{
  int descriptor;
  size_t next;
  size_t length;
  char bytes[1024];
};

/* 0 at the end.  */
static char
next_byte (struct reader *reader)
{
  if (reader->next == reader->length)
    {
      ssize_t length = TEMP_FAILURE_RETRY (
          read (reader->descriptor, reader->bytes, sizeof reader->bytes));
      if (length <= 0)
        return '\0';
      reader->next = 0;
      reader->length = (size_t)length;
    }
  return reader->bytes[reader->next++];
}

/* Also takes the byte after the digits.  */
static uintptr_t
next_address (struct reader *reader)
{
  uintptr_t value = 0;
  for (char c; (c = next_byte (reader)) >= '0';)
    value = value << 4 | (uintptr_t)(c <= '9' ? c - '0' : c - 'a' + 10);
  return value;
}

static bool
maps_allow (struct reader *reader, uintptr_t start, uintptr_t end,
            bool is_write)
{
  while (start < end)
    {
      uintptr_t low = next_address (reader);
      uintptr_t high = next_address (reader);
      bool is_readable = next_byte (reader) == 'r';
      bool is_writable = next_byte (reader) == 'w';
      if (!high || low > start)
        return false;
      if (high > start)
        {
          if (!is_writable && (is_write || !is_readable))
            return false;
          start = high;
        }
      for (char c = ' '; c && c != '\n';)
        c = next_byte (reader);
    }
  return true;
}

bool
mc_is_mapped (uintptr_t start, size_t size, bool is_write)
{
  uintptr_t end;
  if (__builtin_add_overflow (start, size, &end))
    return false;

  int saved_errno = errno;
  bool result;
  struct reader reader = { .descriptor = open ("/proc/thread-self/maps",
                                               O_RDONLY | O_CLOEXEC) };
  if (reader.descriptor >= 0)
    {
      result = maps_allow (&reader, start, end, is_write);
      close (reader.descriptor);
    }
  else
    {
      uintptr_t page = start & -(uintptr_t)getpagesize ();
      result = msync ((void *)page, end - page, MS_ASYNC) == 0;
    }
  errno = saved_errno;
  return result;
}
