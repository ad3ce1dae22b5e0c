/* Threads, and the objects that they synchronize by.  Only the library looks
   inside those, so they are set when they are made and not marked again.  By
   the time that an unlock returns, another thread may have freed its mutex. */

#include <pthread.h>
#include <semaphore.h>
#include <string.h>

#include "expose.h"
#include "libc/wrapper.h"

/* The library keeps WORD for FUNCTION, which may be unchecked.  */
static void
hands_over (const void *function, void *word)
{
  if (mc_map[(uintptr_t)function >> MC_GRANULE_BITS] != MC_CHECKED_CODE_ID)
    mc_expose ((uintptr_t)word, false);
}

MC_WRAPPER (int, pthread_create,
            (pthread_t * thread, const pthread_attr_t *attributes,
             void *(*start) (void *), void *word))
{
  MC_BEGIN (pthread_create);
  MC_READS (attributes);
  /* The new thread may read its id, or free it, before the call returns.  So
     it becomes set now, in a way that holds whichever bytes are stored.  */
  mc_will_write (call, thread, sizeof *thread);
  memset (thread, MC_FILL, sizeof *thread);
  mc_has_written (thread, sizeof *thread);
  hands_over (start, word);
  return MC_REAL (pthread_create) (thread, attributes, start, word);
}

MC_WRAP_IF (result == 0, int, pthread_join, (pthread_t thread, void **value),
            (thread, value), MC_FILLS (value))
MC_WRAP_IF (result == 0, int, pthread_key_create,
            (pthread_key_t * key, void (*destroy) (void *)), (key, destroy),
            MC_FILLS (key))
MC_WRAP (int, pthread_once, (pthread_once_t * once, void (*function) (void)),
         (once, function), MC_USES (once),
         mc_will_write (call, once, sizeof *once))

#define SWITCH(name) \
  MC_WRAP_IF (result == 0, int, name, (int value, int *old), (value, old), \
              MC_FILLS (old))

SWITCH (pthread_setcancelstate)
SWITCH (pthread_setcanceltype)

/* Objects.  */

static void
operates (const struct mc_libc_call *call, void *object, size_t size,
          const void *constant, size_t constant_size)
{
  mc_will_write (call, object, size);
  mc_uses (call, constant, constant_size);
}

/* CONSTANT is a member that keeps the value which it was first given.  It
   tells whether the object was ever made.  */
#define OPERATES(object, constant) \
  operates (call, object, sizeof *(object), &(object)->constant, \
            sizeof (object)->constant)
#define MUTEX(object) OPERATES (object, __data.__kind)
#define RWLOCK(object) OPERATES (object, __data.__flags)
#define OPAQUE(object) mc_will_write (call, object, sizeof *(object))

#define MAKE(name, type, attributes_type) \
  MC_WRAP_IF (result == 0, int, name, \
              (type * object, const attributes_type *attributes), \
              (object, attributes), MC_READS (attributes), MC_FILLS (object))
#define OPERATE(name, type, rule) \
  MC_WRAP (int, name, (type * object), (object), rule (object))
#define OPERATE_UNTIL(name, type, rule) \
  MC_WRAP (int, name, (type * object, const struct timespec *deadline), \
           (object, deadline), rule (object), MC_USES (deadline))

MAKE (pthread_mutex_init, pthread_mutex_t, pthread_mutexattr_t)
OPERATE (pthread_mutex_lock, pthread_mutex_t, MUTEX)
OPERATE (pthread_mutex_trylock, pthread_mutex_t, MUTEX)
OPERATE (pthread_mutex_unlock, pthread_mutex_t, MUTEX)
OPERATE (pthread_mutex_destroy, pthread_mutex_t, MUTEX)
OPERATE_UNTIL (pthread_mutex_timedlock, pthread_mutex_t, MUTEX)

MAKE (pthread_rwlock_init, pthread_rwlock_t, pthread_rwlockattr_t)
OPERATE (pthread_rwlock_rdlock, pthread_rwlock_t, RWLOCK)
OPERATE (pthread_rwlock_tryrdlock, pthread_rwlock_t, RWLOCK)
OPERATE (pthread_rwlock_wrlock, pthread_rwlock_t, RWLOCK)
OPERATE (pthread_rwlock_trywrlock, pthread_rwlock_t, RWLOCK)
OPERATE (pthread_rwlock_unlock, pthread_rwlock_t, RWLOCK)
OPERATE (pthread_rwlock_destroy, pthread_rwlock_t, RWLOCK)

MAKE (pthread_cond_init, pthread_cond_t, pthread_condattr_t)
OPERATE (pthread_cond_signal, pthread_cond_t, OPAQUE)
OPERATE (pthread_cond_broadcast, pthread_cond_t, OPAQUE)
OPERATE (pthread_cond_destroy, pthread_cond_t, OPAQUE)
MC_WRAP (int, pthread_cond_wait,
         (pthread_cond_t * object, pthread_mutex_t *mutex), (object, mutex),
         OPAQUE (object), MUTEX (mutex))
MC_WRAP (int, pthread_cond_timedwait,
         (pthread_cond_t * object, pthread_mutex_t *mutex,
          const struct timespec *deadline),
         (object, mutex, deadline), OPAQUE (object), MUTEX (mutex),
         MC_USES (deadline))

MC_WRAP_IF (result == 0, int, pthread_barrier_init,
            (pthread_barrier_t * object,
             const pthread_barrierattr_t *attributes, unsigned count),
            (object, attributes, count), MC_READS (attributes),
            MC_FILLS (object))
OPERATE (pthread_barrier_wait, pthread_barrier_t, OPAQUE)
OPERATE (pthread_barrier_destroy, pthread_barrier_t, OPAQUE)

/* A pthread_spinlock_t is a volatile int.  */
MC_WRAP (int, pthread_spin_init, (int *object, int is_shared),
         (object, is_shared), MC_FILLS (object))
OPERATE (pthread_spin_lock, int, OPAQUE)
OPERATE (pthread_spin_trylock, int, OPAQUE)
OPERATE (pthread_spin_unlock, int, OPAQUE)
OPERATE (pthread_spin_destroy, int, OPAQUE)

MC_WRAP_IF (result == 0, int, sem_init,
            (sem_t * object, int is_shared, unsigned value),
            (object, is_shared, value), MC_FILLS (object))
OPERATE (sem_wait, sem_t, OPAQUE)
OPERATE (sem_trywait, sem_t, OPAQUE)
OPERATE (sem_post, sem_t, OPAQUE)
OPERATE (sem_destroy, sem_t, OPAQUE)
OPERATE_UNTIL (sem_timedwait, sem_t, OPAQUE)
MC_WRAP_IF (result == 0, int, sem_getvalue, (sem_t * object, int *value),
            (object, value), MC_READS (object), MC_FILLS (value))

/* Attributes.  */

#define ATTRIBUTES(prefix) \
  OPERATE (prefix##_init, prefix##_t, MC_FILLS) \
  OPERATE (prefix##_destroy, prefix##_t, OPAQUE)
#define SET(prefix, name, type) \
  MC_WRAP (int, prefix##_##name, (prefix##_t * object, type value), \
           (object, value), MC_FILLS (object))

ATTRIBUTES (pthread_attr)
ATTRIBUTES (pthread_mutexattr)
ATTRIBUTES (pthread_condattr)
SET (pthread_attr, setdetachstate, int)
SET (pthread_attr, setstacksize, size_t)
SET (pthread_mutexattr, settype, int)
SET (pthread_condattr, setclock, clockid_t)
