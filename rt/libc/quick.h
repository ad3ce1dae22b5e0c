/* Shortcuts for the functions that programs call most.  They accept a call
   whose ranges plainly fit and hold no MC_FILL, for such a call has no state
   to test or change.  They never report: every other call, and every call
   while there is an observer, and every write within an `assigns' clause, is
   left to the rules.

       size_t length = mc_quick_length (string);
       return length != MC_NOT_QUICK ? length : strlen_by_rules (string);  */

#ifndef MEMCHECK_LIBC_QUICK_H
#define MEMCHECK_LIBC_QUICK_H

#include <emmintrin.h>

#include "access.h"
#include "contracts/abi.h"
#include "kernel.h"
#include "libc/rules.h"

#define MC_NOT_QUICK SIZE_MAX
#define MC_VECTOR sizeof (__m128i)
/* Beyond this size, the library's wider vectors repay the cost of a call.  */
#define MC_QUICK_SIZE 256

struct mc_quick
{
  size_t room;
  uint8_t flags;
};

/* The bytes at POINTER that plainly fit, and the flags of their chunk.  */
MC_INLINE struct mc_quick
mc_quick_target (const void *pointer, bool is_write)
{
  static const struct mc_quick nothing = { 0, 0 };
  const struct mc_site *site = __memcheck_call.site;
  if (!site || mc_libc_observer || (is_write && __memcheck_assigns_open))
    return nothing;

  uintptr_t address = (uintptr_t)pointer, origin = address;
  size_t room = SIZE_MAX;
#pragma GCC unroll 3
  for (unsigned i = 0; i < MC_MAX_HINTS; i++)
    {
      const struct mc_hint *hint = &__memcheck_call.hints[i];
      if (i >= site->size)
        break;
      if (hint->pointer != pointer)
        continue;
      origin = (uintptr_t)hint->origin;
      if (hint->member_size)
        {
          size_t offset = address - (uintptr_t)hint->member;
          room = offset < hint->member_size ? hint->member_size - offset : 0;
        }
      break;
    }

  if (origin >> MC_ADDRESS_BITS)
    return nothing;
  /* An id of 0 has no room.  The rules then fill in the map.  */
  const struct mc_chunk *chunk
      = mc_chunk_of_id (mc_map[origin >> MC_GRANULE_BITS]);
  intptr_t end = is_write ? chunk->write_end : chunk->read_end;
  if ((intptr_t)address >= end || (intptr_t)address < (intptr_t)chunk->start
      || end <= 0)
    return nothing;
  return (struct mc_quick){ mc_min (room, end - address), chunk->flags };
}

MC_INLINE __m128i
mc_load_vector (const void *start)
{
  return _mm_loadu_si128 (start);
}

/* All the bits of each byte of VECTOR that equals BYTE.  A move to a general
   register is slow, so tests are combined before it.  */
MC_INLINE __m128i
mc_bytes_equal (__m128i vector, unsigned char byte)
{
  return _mm_cmpeq_epi8 (vector, _mm_set1_epi8 ((char)byte));
}

/* Whether a vector can be loaded from START if its first byte can.  */
MC_INLINE bool
mc_vector_is_in_page (const void *start)
{
  return (uintptr_t)start % MC_PAGE <= MC_PAGE - MC_VECTOR;
}

/* Whether none of the bytes is MC_FILL.  May fail to see it.  SIZE is not
   0.  */
MC_INLINE bool
mc_quick_lacks_fill (const void *start, size_t size)
{
  const char *bytes = start;
  if (size <= MC_VECTOR)
    return mc_vector_is_in_page (bytes)
           && !(_mm_movemask_epi8 (
                    mc_bytes_equal (mc_load_vector (bytes), MC_FILL))
                & ((1u << size) - 1));
  if (size > MC_QUICK_SIZE)
    return !__builtin_memchr (bytes, MC_FILL, size);
  const char *last = bytes + size - MC_VECTOR;
  __m128i found = mc_bytes_equal (mc_load_vector (last), MC_FILL);
  for (; bytes < last; bytes += MC_VECTOR)
    found |= mc_bytes_equal (mc_load_vector (bytes), MC_FILL);
  return !_mm_movemask_epi8 (found);
}

/* The length of a short string that fits and is set, or MC_NOT_QUICK.  */
MC_INLINE size_t
mc_quick_length (const char *string)
{
  size_t room = mc_min (mc_quick_target (string, false).room, MC_QUICK_SIZE);
  for (size_t i = 0; i < room && mc_vector_is_in_page (string + i);
       i += MC_VECTOR)
    {
      __m128i vector = mc_load_vector (string + i);
      unsigned stops = _mm_movemask_epi8 (mc_bytes_equal (vector, 0)
                                          | mc_bytes_equal (vector, MC_FILL));
      if (stops)
        {
          i += __builtin_ctz (stops);
          return i < room && string[i] == 0 ? i : MC_NOT_QUICK;
        }
    }
  return MC_NOT_QUICK;
}

enum mc_stop
{
  MC_STOP_AT_TERMINATOR = 1,
  MC_STOP_AT_FILL = 2
};

/* The offset of the first of LIMIT bytes at which LEFT and RIGHT differ, or
   both hold a byte that STOPS names, or else LIMIT.  */
MC_INLINE size_t
mc_first_difference (const unsigned char *left, const unsigned char *right,
                     size_t limit, unsigned stops)
{
  size_t i = 0;
  while (i < limit)
    if (mc_vector_is_in_page (left + i) && mc_vector_is_in_page (right + i))
      {
        __m128i vector = mc_load_vector (left + i);
        __m128i same = _mm_cmpeq_epi8 (vector, mc_load_vector (right + i));
        __m128i stopping = mc_bytes_equal (same, 0);
        if (stops & MC_STOP_AT_TERMINATOR)
          stopping |= mc_bytes_equal (vector, 0);
        if (stops & MC_STOP_AT_FILL)
          stopping |= mc_bytes_equal (vector, MC_FILL);
        unsigned found = _mm_movemask_epi8 (stopping);
        if (found)
          return mc_min (i + __builtin_ctz (found), limit);
        i += MC_VECTOR;
      }
    else if (left[i] != right[i]
             || ((stops & MC_STOP_AT_TERMINATOR) && left[i] == 0)
             || ((stops & MC_STOP_AT_FILL) && left[i] == MC_FILL))
      return i;
    else
      i++;
  return limit;
}

/* Compare at most LIMIT bytes, of which ROOM fit on both sides, and store the
   difference as glibc does.  Fails if the rules must decide.  */
MC_INLINE bool
mc_quick_compare (const void *left, const void *right, size_t limit,
                  size_t room, unsigned stops, int *result)
{
  const unsigned char *a = left, *b = right;
  size_t i = mc_first_difference (a, b, mc_min (limit, room),
                                  stops | MC_STOP_AT_FILL);
  if (i == limit)
    *result = 0;
  else if (i < room && a[i] != MC_FILL && b[i] != MC_FILL)
    *result = a[i] - b[i];
  else
    return false;
  return true;
}

/* The bytes that plainly can be read at both LEFT and RIGHT.  */
MC_INLINE size_t
mc_quick_common_room (const void *left, const void *right)
{
  return mc_min (mc_quick_target (left, false).room,
                 mc_quick_target (right, false).room);
}

MC_INLINE void
mc_move_ends (char *to, const char *from, size_t size, size_t width)
{
  char head[MC_VECTOR], tail[MC_VECTOR];
  __builtin_memcpy (head, from, width);
  __builtin_memcpy (tail, from + size - width, width);
  __builtin_memcpy (to, head, width);
  __builtin_memcpy (to + size - width, tail, width);
}

/* memmove, with no call if SIZE is small.  SIZE is not 0.  */
MC_INLINE void *
mc_quick_move (void *to, const void *from, size_t size)
{
  if (size > 2 * MC_VECTOR)
    return __builtin_memmove (to, from, size);
  if (size >= MC_VECTOR)
    mc_move_ends (to, from, size, MC_VECTOR);
  else if (size >= 8)
    mc_move_ends (to, from, size, 8);
  else if (size >= 4)
    mc_move_ends (to, from, size, 4);
  else if (size >= 2)
    mc_move_ends (to, from, size, 2);
  else
    mc_move_ends (to, from, size, 1);
  return to;
}

#endif
