/* glibc's obstacks, with a pool chunk for each object.  The specs put this
   file before the C library's.

   Most of an obstack's work is done by macros, so the library never learns
   where an object ends or dies.  Those below tell the runtime, and the others
   are made of them.  */

#pragma GCC system_header

#include_next <obstack.h>

#if defined __MEMCHECK__ && defined __GLIBC__ && !defined MEMCHECK_OBSTACK_H
#define MEMCHECK_OBSTACK_H

/* clang-format off */
#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push (default)

/* The library's functions, which tell the runtime what they have written.  */
extern __typeof__ (_obstack_begin) __memcheck_obstack_begin;
extern __typeof__ (_obstack_begin_1) __memcheck_obstack_begin_1;
extern __typeof__ (_obstack_newchunk) __memcheck_obstack_newchunk;
void __memcheck_obstack_free (struct obstack *, void *);

/* The growing object, and so many bytes after it, are about to be used.  Gives
   the obstack.  */
struct obstack *__memcheck_obstack_claim (const struct obstack *, long);

/* The object is finished, and has so many bytes.  Gives the object.  */
void *__memcheck_obstack_object (void *, size_t);

/* The same claim, for all of the room.  */
#define __memcheck_obstack_open(h) \
  __memcheck_obstack_claim (h, __LONG_MAX__)

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
/* clang-format on */

#define _obstack_begin(h, size, alignment, allocate, release) \
  __memcheck_obstack_begin (h, size, alignment, allocate, release)
#define _obstack_begin_1(h, size, alignment, allocate, release, data) \
  __memcheck_obstack_begin_1 (h, size, alignment, allocate, release, data)
#define _obstack_newchunk(h, size) __memcheck_obstack_newchunk (h, size)

static __inline__
    __attribute__ ((__always_inline__, __artificial__, __unused__)) void *
    __memcheck_obstack_finish (struct obstack *__stack)
{
  size_t __size = (size_t)(__memcheck_obstack_claim (__stack, 0)->next_free
                           - __stack->object_base);
  return __memcheck_obstack_object (obstack_finish (__stack), __size);
}

/* Add SIZE bytes to the growing object, for which there is room.  Gives their
   address.  */
static __inline__
    __attribute__ ((__always_inline__, __artificial__, __unused__)) char *
    __memcheck_obstack_extend (struct obstack *__stack, long __size)
{
  char *__start = __memcheck_obstack_claim (__stack, __size)->next_free;
  __stack->next_free = __start + __size;
  return __start;
}

#undef obstack_base
#undef obstack_blank_fast
#undef obstack_1grow_fast
#undef obstack_finish
#undef obstack_free
#undef obstack_grow
#undef obstack_grow0
#undef obstack_int_grow_fast
#undef obstack_next_free
#undef obstack_ptr_grow_fast

#define obstack_finish(h) __memcheck_obstack_finish (h)
#define obstack_free(h, object) __memcheck_obstack_free (h, object)
#define obstack_base(h) ((void *)__memcheck_obstack_open (h)->object_base)
#define obstack_next_free(h) (__memcheck_obstack_open (h)->next_free)

#define obstack_blank_fast(h, size) \
  __extension__({ \
    struct obstack *__blanked = (h); \
    __memcheck_obstack_extend (__blanked, size); \
    __blanked->next_free; \
  })

/* DATUM may itself look at the obstack, so it is computed first.  */
#define __memcheck_obstack_put(h, type, datum) \
  __extension__({ \
    type __datum = (datum); \
    *(type *)__memcheck_obstack_extend (h, sizeof (type)) = __datum; \
  })
#define obstack_1grow_fast(h, datum) __memcheck_obstack_put (h, char, datum)
#define obstack_int_grow_fast(h, datum) \
  ((void)__memcheck_obstack_put (h, int, datum))
#define obstack_ptr_grow_fast(h, datum) \
  ((void)__memcheck_obstack_put (h, const void *, datum))

/* ZEROS is 0 or 1.  FROM is computed once the object has stopped moving.  */
#define __memcheck_obstack_append(h, from, size, zeros) \
  __extension__({ \
    struct obstack *__grown = (h); \
    __typeof__ (__grown->alignment_mask) __count = (size); \
    const void *__source; \
    obstack_make_room (__grown, __count + zeros); \
    __source = (from); \
    memcpy (__memcheck_obstack_extend (__grown, __count), __source, __count); \
    if (zeros) \
      obstack_1grow_fast (__grown, 0); \
    (void)0; \
  })
#define obstack_grow(h, from, size) \
  __memcheck_obstack_append (h, from, size, 0)
#define obstack_grow0(h, from, size) \
  __memcheck_obstack_append (h, from, size, 1)

#endif
