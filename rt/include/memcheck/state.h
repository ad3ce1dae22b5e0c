/* The memory of a simulated program, for people who build model checkers.

   A state is a set of areas that hold values, and one area is the root. States
   are saved on a stack, as deltas.  Their hash goes by shape and content
   alone, and not by the order in which the areas were made:

       struct memcheck_state *state = memcheck_state_new (NULL);
       struct memcheck_pointer root, node;
       memcheck_state_alloc (state, 8, &root);
       memcheck_state_set_root (state, root);
       memcheck_state_push (state);
       memcheck_state_alloc (state, 16, &node);
       memcheck_state_store_pointer (state, root, 8, node);
       memcheck_state_hash (state, &hash);
       memcheck_state_backtrack (state);             NODE is gone

   Link with -lmemcheck-state.  A call that fails changes nothing.  One thread
   at a time may use a state, and states share nothing.  */

#ifndef MEMCHECK_STATE_H
#define MEMCHECK_STATE_H

#include <stddef.h>
#include <stdint.h>

/* clang-format off */
#ifdef __cplusplus
extern "C" {
#endif
/* clang-format on */
#pragma GCC visibility push(default)

  struct memcheck_state;

  enum memcheck_state_error
  {
    MEMCHECK_STATE_OK,
    /* Faults of the simulated program.  */
    MEMCHECK_STATE_NULL_POINTER,
    MEMCHECK_STATE_FREED_AREA,
    MEMCHECK_STATE_NOT_AREA_START,
    MEMCHECK_STATE_OUT_OF_BOUNDS,
    MEMCHECK_STATE_UNDEFINED_LOAD,
    MEMCHECK_STATE_UNDEFINED_POINTER_OPERATION,
    /* The place holds a value of another kind than was asked for.  */
    MEMCHECK_STATE_WRONG_KIND,
    /* Faults of the client.  The first is for an area that has left the state,
       by a backtrack or as unreachable.  */
    MEMCHECK_STATE_STALE_POINTER,
    MEMCHECK_STATE_BAD_VALUE,
    MEMCHECK_STATE_NO_ROOT,
    MEMCHECK_STATE_ROOT_IS_FIXED,
    MEMCHECK_STATE_NOTHING_SAVED,
    /* Neither's.  */
    MEMCHECK_STATE_NO_MEMORY,
    MEMCHECK_STATE_CORRUPT
  };

/* Of an area, and so of a value.  */
#define MEMCHECK_STATE_MAX_SIZE (((size_t)1 << 30) - 1)

  struct memcheck_hash
  {
    uint64_t low;
    uint64_t high;
  };

  /* Two pointers are equal if their members are.  All zeros is the null one.
   */
  struct memcheck_pointer
  {
    uint64_t area;
    size_t offset;
  };

  enum memcheck_value_kind
  {
    /* Each byte is a value of its own.  DATA holds SIZE of them.  */
    MEMCHECK_VALUE_BYTES,
    /* These two are lost as a whole when any part is overwritten.  */
    MEMCHECK_VALUE_OPAQUE,
    MEMCHECK_VALUE_POINTER
  };

  struct memcheck_value
  {
    enum memcheck_value_kind kind;
    /* The room that it takes in its area.  At least 1.  */
    size_t size;
    /* What the client knows of an opaque value or a pointer, such as a term or
       a type.  It is copied, once for all equal values, and aligned to 16.  */
    const void *data;
    size_t data_size;
    /* Stands for DATA in the hash of the state.  */
    struct memcheck_hash hash;
    /* For a pointer.  */
    struct memcheck_pointer target;
  };

  /* Any member may be null or 0.  Callbacks must not change the state.  */
  struct memcheck_state_options
  {
    /* Like realloc, but a new block is zeroed, and a NEW_SIZE of 0 frees.  */
    void *(*resize) (void *data, void *block, size_t old_size,
                     size_t new_size);
    /* A push has found that AREA is unreachable, and was never freed.  It can
       still be read.  */
    void (*leaked) (void *data, struct memcheck_pointer area);
    void *data;
    /* Each push and hash runs memcheck_state_check.  */
    int checks_itself;
  };

  struct memcheck_state_statistics
  {
    /* In the current state, freed ones included.  */
    size_t areas;
    /* Distinct opaque values and pointers, in all states.  */
    size_t values;
    size_t delta_bytes;
    /* So far: the lines of 64 bytes that were hashed, and the canonical
       addresses that were given.  */
    uint64_t lines_hashed;
    uint64_t areas_placed;
  };

  /* Null if memory is short.  OPTIONS may be null.  */
  struct memcheck_state *
  memcheck_state_new (const struct memcheck_state_options *options);
  void memcheck_state_delete (struct memcheck_state *state);

  /* A new area holds no value.  */
  enum memcheck_state_error
  memcheck_state_alloc (struct memcheck_state *state, size_t size,
                        struct memcheck_pointer *area);

  /* The area stays, with no values, while something points to it.  */
  enum memcheck_state_error memcheck_state_free (struct memcheck_state *state,
                                                 struct memcheck_pointer area);

  /* Once, before the first push or hash.  The root cannot be freed.  */
  enum memcheck_state_error
  memcheck_state_set_root (struct memcheck_state *state,
                           struct memcheck_pointer area);

  enum memcheck_state_error
  memcheck_state_size (const struct memcheck_state *state,
                       struct memcheck_pointer pointer, size_t *size);

  /* Move POINTER within its area, or to its end.  */
  enum memcheck_state_error
  memcheck_state_move (const struct memcheck_state *state,
                       struct memcheck_pointer *pointer, ptrdiff_t distance);

  /* LEFT - RIGHT, which also orders them.  They must share their area.  */
  enum memcheck_state_error memcheck_state_difference (
      const struct memcheck_state *state, struct memcheck_pointer left,
      struct memcheck_pointer right, ptrdiff_t *difference);

  enum memcheck_state_error
  memcheck_state_store (struct memcheck_state *state,
                        struct memcheck_pointer at,
                        const struct memcheck_value *value);
  enum memcheck_state_error
  memcheck_state_store_bytes (struct memcheck_state *state,
                              struct memcheck_pointer at, size_t size,
                              const void *bytes);
  enum memcheck_state_error
  memcheck_state_store_pointer (struct memcheck_state *state,
                                struct memcheck_pointer at, size_t size,
                                struct memcheck_pointer target);

  /* The value that starts at AT: one byte, an opaque value or a pointer.  Its
     DATA lasts until the state is next changed.  */
  enum memcheck_state_error
  memcheck_state_load (const struct memcheck_state *state,
                       struct memcheck_pointer at,
                       struct memcheck_value *value);
  enum memcheck_state_error
  memcheck_state_load_bytes (const struct memcheck_state *state,
                             struct memcheck_pointer at, size_t size,
                             void *bytes);
  enum memcheck_state_error
  memcheck_state_load_pointer (const struct memcheck_state *state,
                               struct memcheck_pointer at,
                               struct memcheck_pointer *target);

  /* Call VISIT for each value that meets the SIZE bytes at AT, in order, with
     the offset in the area where it starts.  */
  enum memcheck_state_error memcheck_state_load_overlapping (
      const struct memcheck_state *state, struct memcheck_pointer at,
      size_t size,
      void (*visit) (void *data, size_t offset,
                     const struct memcheck_value *value),
      void *data);

  /* Remove the areas that the root does not reach, and save the state.  */
  enum memcheck_state_error memcheck_state_push (struct memcheck_state *state);

  /* Forget the last saved state.  The current one stays.  Needs no memory.  */
  enum memcheck_state_error memcheck_state_pop (struct memcheck_state *state);

  /* Go back to the last saved state, which stays saved.  Needs no memory.  */
  enum memcheck_state_error
  memcheck_state_backtrack (struct memcheck_state *state);

  size_t memcheck_state_saved_count (const struct memcheck_state *state);

  /* Of what the root reaches in the current state.  Removes nothing.  */
  enum memcheck_state_error memcheck_state_hash (struct memcheck_state *state,
                                                 struct memcheck_hash *hash);

  /* Work out again all that is kept up incrementally, and compare.  */
  enum memcheck_state_error
  memcheck_state_check (struct memcheck_state *state);

  struct memcheck_state_statistics
  memcheck_state_statistics (const struct memcheck_state *state);

  const char *memcheck_state_error_text (enum memcheck_state_error error);

  /* For the HASH of a value.  */
  struct memcheck_hash memcheck_hash_bytes (const void *bytes, size_t size);

#pragma GCC visibility pop
/* clang-format off */
#ifdef __cplusplus
}
#endif
/* clang-format on */

#endif
