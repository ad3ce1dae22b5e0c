/* Atomic structs, whose unset padding is copied and compared.  */
/* { dg-options "-Wl,--no-as-needed -latomic" } */

#include <assert.h>
#include <stdatomic.h>

#define CHECK_STRUCT(members) \
  ({ \
    struct padded members first, seen; \
    first.tag = 1, first.count = 2; \
    _Atomic struct padded shared; \
    atomic_store (&shared, first); \
    seen = atomic_load (&shared); \
    do \
      first.count = seen.count + 1; \
    while (!atomic_compare_exchange_weak (&shared, &seen, first)); \
    assert (atomic_exchange (&shared, seen).count == 3); \
    assert (atomic_load (&shared).count == 2); \
  })

int
main (void)
{
  CHECK_STRUCT ({
    char tag;
    int count;
  });
  CHECK_STRUCT ({
    char tag;
    long count;
    long rest;
  });
  return 0;
}
