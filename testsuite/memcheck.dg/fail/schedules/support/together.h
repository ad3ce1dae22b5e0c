/* TOGETHER (f, g) runs each routine in a thread of its own, with its index as
   the argument, and joins them all.  */

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef void *routine (void *index);

static inline void
together (routine *const *routines, size_t count)
{
  pthread_t threads[count];
  for (size_t i = 0; i < count; i++)
    pthread_create (&threads[i], NULL, routines[i], (void *)i);
  for (size_t i = 0; i < count; i++)
    pthread_join (threads[i], NULL);
}

#define TOGETHER(...) \
  together ((routine *[]){ __VA_ARGS__ }, \
            sizeof (routine *[]){ __VA_ARGS__ } / sizeof (routine *))
