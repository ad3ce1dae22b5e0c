/* <threads.h>.  */

#include <assert.h>
#include <stdlib.h>
#include <threads.h>

static mtx_t mutex;
static cnd_t changed;
static tss_t key;
static once_flag once = ONCE_FLAG_INIT;
static int arrivals;

static void
prepare (void)
{
  assert (tss_create (&key, free) == thrd_success);
}

static int
work (void *data)
{
  call_once (&once, prepare);
  void *block = malloc (1);
  assert (tss_set (key, block) == thrd_success);
  thrd_yield ();
  assert (thrd_sleep (&(struct timespec){ .tv_nsec = 1000 }, NULL) == 0);
  assert (tss_get (key) == block);
  mtx_lock (&mutex);
  assert (mtx_trylock (&mutex) == thrd_success);
  arrivals++;
  cnd_signal (&changed);
  mtx_unlock (&mutex);
  mtx_unlock (&mutex);
  if (data)
    thrd_exit (-2);
  return -1;
}

int
main (void)
{
  thrd_t threads[2];
  mtx_init (&mutex, mtx_timed | mtx_recursive);
  cnd_init (&changed);
  mtx_lock (&mutex);
  assert (cnd_timedwait (&changed, &mutex, &(struct timespec){ 1, 0 })
          == thrd_timedout);
  for (long i = 0; i < 2; i++)
    assert (thrd_create (&threads[i], work, (void *)i) == thrd_success);
  assert (!thrd_equal (threads[0], thrd_current ()));
  while (arrivals < 2)
    cnd_wait (&changed, &mutex);
  mtx_unlock (&mutex);
  for (int i = 0; i < 2; i++)
    {
      int result;
      assert (thrd_join (threads[i], &result) == thrd_success);
      assert (result == -1 - i);
    }
  tss_delete (key);
  cnd_destroy (&changed);
  mtx_destroy (&mutex);
}
