/* What a program can ask memcheck, and tell it.  For example:

       assert (memcheck_valid (buffer, length));
       memcheck_set_uninitialized (node, sizeof *node);

   The plugin defines __MEMCHECK__.  Without it these functions do nothing and
   need no library: all memory is valid and set, and no block is known.  */

#ifndef MEMCHECK_H
#define MEMCHECK_H

#include <stddef.h>
#include <stdint.h>

#if defined __MEMCHECK__
#define MEMCHECK_FUNCTION_ \
  extern __attribute__ ((__nothrow__, __visibility__ ("default")))
#elif defined __GNUC__
#define MEMCHECK_FUNCTION_ \
  static __inline__ __attribute__ ((__always_inline__, __unused__))
#else
#define MEMCHECK_FUNCTION_ static
#endif

/* Keeps GCC from warning when the memory asked about is not set.  */
#if defined __GNUC__ && __GNUC__ >= 11
#define MEMCHECK_UNREAD_ __attribute__ ((__access__ (__none__, 1)))
#else
#define MEMCHECK_UNREAD_
#endif

/* clang-format off */
#ifdef __cplusplus
extern "C" {
#endif
  /* clang-format on */

  /* Whether SIZE bytes at POINTER can be read and written.  They must lie in
     one live block or, if POINTER is in no block, be mapped with that access.
   */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ int
  memcheck_valid (const volatile void *pointer, size_t size);

  /* The same for reading alone.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ int
  memcheck_valid_read (const volatile void *pointer, size_t size);

  /* Whether the bytes can be read, and none of them is unset.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ int
  memcheck_initialized (const volatile void *pointer, size_t size);

  /* The start and the size of the live block that POINTER is in or just past,
     and its distance from the start.  Null or 0 if there is no such block.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void *
  memcheck_base_addr (const volatile void *pointer);
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ size_t
  memcheck_block_length (const volatile void *pointer);
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ size_t
  memcheck_offset (const volatile void *pointer);

  /* Make the bytes count as set.  Their values stay.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_set_initialized (const volatile void *pointer, size_t size);

  /* Make the bytes unset.  Their values are lost.  */
  MEMCHECK_FUNCTION_ void memcheck_set_uninitialized (volatile void *pointer,
                                                      size_t size);

  /* Make the bytes a chunk of a pool: an unset block within their own block.
     It replaces the chunks that it overlaps, unless it lies within a live one.
     Hand out the result, which equals POINTER and has the chunk's bounds.  */
  MEMCHECK_FUNCTION_ void *memcheck_add_chunk (void *pointer, size_t size);

  /* The same, but the bytes keep their values and their state.  */
  MEMCHECK_FUNCTION_ void *memcheck_adopt_chunk (void *pointer, size_t size);

  /* End the innermost live chunk that starts at POINTER, and those in it.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_remove_chunk (const volatile void *pointer);

  /* End the chunks that lie in a larger range, as an arena's reset does.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_remove_chunks (const volatile void *pointer, size_t size);

  /* Make the range plain memory of its pool, with no chunk and no poison.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_forget_chunks (const volatile void *pointer, size_t size);

  /* Forbid access to the bytes, and allow it again, even in a removed chunk.
     Their values stay.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_poison (const volatile void *pointer, size_t size);
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ void
  memcheck_unpoison (const volatile void *pointer, size_t size);

  /* An error, as a handler sees it.  It lasts until the handler returns.  */
  struct memcheck_report
  {
    /* As in "use-after-free".  */
    const char *kind;
    const char *message;
    /* Each is null or 0 if it is not known.  */
    const char *function;
    const char *file;
    unsigned line;
    unsigned column;
  };

  enum memcheck_action
  {
    /* Report it, and do as the option `halt' says.  */
    MEMCHECK_DEFAULT,
    /* Report it, and go on or end the run.  */
    MEMCHECK_CONTINUE,
    MEMCHECK_HALT,
    /* Go on as if it were suppressed.  */
    MEMCHECK_IGNORE
  };

  typedef enum memcheck_action
  memcheck_handler (const struct memcheck_report *report, void *data);

  /* Have HANDLER called, with DATA, for each error that is not suppressed.  It
     must return.  Null removes it.  */
  MEMCHECK_FUNCTION_ void memcheck_set_handler (memcheck_handler *handler,
                                                void *data);

  /* Report the blocks that nothing can reach, and give their number.  */
  MEMCHECK_FUNCTION_ size_t memcheck_check_leaks (void);

  /* A hash of the blocks that ROOT reaches.  It is equal for heaps of equal
     shape and content, wherever they lie.  */
  MEMCHECK_FUNCTION_ MEMCHECK_UNREAD_ uint64_t
  memcheck_heap_hash (const volatile void *root);

  /* Under --Iexplore, each of 0 to COUNT - 1 in turn.  Otherwise 0, or what
     the counterexample that is replayed has.  */
  MEMCHECK_FUNCTION_ int memcheck_choose (int count);

  /* Unless CONDITION holds, the path ends here with no error.  */
  MEMCHECK_FUNCTION_ void memcheck_assume (int condition);

#ifndef __MEMCHECK__

  MEMCHECK_FUNCTION_ int
  memcheck_choose (int count)
  {
    return (void)count, 0;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_assume (int condition)
  {
    (void)condition;
  }

  MEMCHECK_FUNCTION_ int
  memcheck_valid (const volatile void *pointer, size_t size)
  {
    return (void)pointer, (void)size, 1;
  }

  MEMCHECK_FUNCTION_ int
  memcheck_valid_read (const volatile void *pointer, size_t size)
  {
    return (void)pointer, (void)size, 1;
  }

  MEMCHECK_FUNCTION_ int
  memcheck_initialized (const volatile void *pointer, size_t size)
  {
    return (void)pointer, (void)size, 1;
  }

  MEMCHECK_FUNCTION_ void *
  memcheck_base_addr (const volatile void *pointer)
  {
    (void)pointer;
#if defined __cplusplus && __cplusplus >= 201103L
    return nullptr;
#else
    return NULL;
#endif
  }

  MEMCHECK_FUNCTION_ size_t
  memcheck_block_length (const volatile void *pointer)
  {
    return (void)pointer, 0;
  }

  MEMCHECK_FUNCTION_ size_t
  memcheck_offset (const volatile void *pointer)
  {
    return (void)pointer, 0;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_set_initialized (const volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_set_uninitialized (volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void *
  memcheck_add_chunk (void *pointer, size_t size)
  {
    return (void)size, pointer;
  }

  MEMCHECK_FUNCTION_ void *
  memcheck_adopt_chunk (void *pointer, size_t size)
  {
    return (void)size, pointer;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_remove_chunk (const volatile void *pointer)
  {
    (void)pointer;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_remove_chunks (const volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_forget_chunks (const volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_poison (const volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_unpoison (const volatile void *pointer, size_t size)
  {
    (void)pointer, (void)size;
  }

  MEMCHECK_FUNCTION_ void
  memcheck_set_handler (memcheck_handler *handler, void *data)
  {
    (void)handler, (void)data;
  }

  MEMCHECK_FUNCTION_ size_t
  memcheck_check_leaks (void)
  {
    return 0;
  }

  MEMCHECK_FUNCTION_ uint64_t
  memcheck_heap_hash (const volatile void *root)
  {
    return (void)root, 0;
  }

#endif

/* clang-format off */
#ifdef __cplusplus
}
#endif
/* clang-format on */

#undef MEMCHECK_FUNCTION_
#undef MEMCHECK_UNREAD_

#endif
