/* A small program of threads, made from the seed in its argument.

   Each thread gets a script of up to eight actions as one word, so that
   reading it is no access.  The seed also picks the one kind of error that the
   program can have, so any two searches of it must give the same verdict.  */

#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum hazard
{
  RACE,
  DEADLOCK,
  ASSERTION,
  DANGLING,
  HAZARD_COUNT
};

/* An action is one of these, times 2, plus which of two objects it is on.  */
enum verb
{
  LOCK = 1,
  UNLOCK,
  /* These skip the next two actions, if they fail or find no flag.  */
  TRY_LOCK,
  TEST_FLAG,
  RAISE_FLAG,
  AWAIT_FLAG,
  READ,
  WRITE,
  POST,
  TAKE,
  INCREMENT,
  EXPECT_LITTLE,
  USE_BLOCK,
  FREE_BLOCK
};

#define ACTION_BITS 8
#define MAX_THREADS 3

static pthread_mutex_t locks[2];
static sem_t semaphores[2];
static atomic_int flags[2], counters[2];
static int cells[2], *block;

static void *
run (void *word)
{
  int sum = 0;
  for (uint64_t script = (uintptr_t)word; script; script >>= ACTION_BITS)
    {
      unsigned i = script & 1;
      switch ((uint8_t)script / 2)
        {
        case LOCK:
          pthread_mutex_lock (&locks[i]);
          break;
        case UNLOCK:
          pthread_mutex_unlock (&locks[i]);
          break;
        case TRY_LOCK:
          /* Naming the function at all changes the reduction.  */
#ifdef TRIES
          if (pthread_mutex_trylock (&locks[i]))
            {
              counters[i]++;
              script >>= 2 * ACTION_BITS;
            }
#else
          pthread_mutex_lock (&locks[i]);
#endif
          break;
        case TEST_FLAG:
          script >>= flags[i] ? 0 : 2 * ACTION_BITS;
          break;
        case RAISE_FLAG:
          flags[i] = 1;
          break;
        case AWAIT_FLAG:
          while (!flags[i])
            continue;
          break;
        case READ:
          sum += cells[i];
          break;
        case WRITE:
          cells[i] = 1;
          break;
        case POST:
          sem_post (&semaphores[i]);
          break;
        case TAKE:
          sem_wait (&semaphores[i]);
          break;
        case INCREMENT:
          counters[i] = counters[i] + 1;
          break;
        case EXPECT_LITTLE:
          assert (counters[i] <= flags[i]);
          break;
        case USE_BLOCK:
          sum += *block;
          break;
        default:
          free (block);
        }
    }
  return sum < 0 ? word : NULL;
}

static unsigned
below (unsigned count)
{
  return (unsigned)rand () / 16 % count;
}

static uint64_t
action (enum verb verb, unsigned object)
{
  return 2 * verb + object;
}

static uint64_t
then (uint64_t first, uint64_t rest)
{
  unsigned shift = 0;
  while (first >> shift)
    shift += ACTION_BITS;
  return first | rest << shift;
}

static uint64_t
guard (enum verb verb, unsigned lock, uint64_t body)
{
  return then (action (verb, lock), then (body, action (UNLOCK, lock)));
}

/* Up to four actions.  */
static uint64_t
make_phrase (enum hazard hazard)
{
  static const enum verb verbs[HAZARD_COUNT][2]
      = { [RACE] = { READ, WRITE },
          [DEADLOCK] = { POST, TAKE },
          [ASSERTION] = { INCREMENT, EXPECT_LITTLE },
          [DANGLING] = { USE_BLOCK, RAISE_FLAG } };
  unsigned i = below (2), other = below (4) ? i : !i;
  uint64_t deed = action (verbs[hazard][below (2)], i);
  switch (below (6))
    {
    case 0:
      return guard (LOCK, other,
                    hazard == DEADLOCK ? guard (LOCK, !other, 0) : deed);
    case 1:
      return guard (TRY_LOCK, other, deed);
    case 2:
      return then (action (TEST_FLAG, other), then (deed, deed));
    case 3:
      return then (deed, action (RAISE_FLAG, other));
    case 4:
      return then (guard (LOCK, other, 0), deed);
    default:
      return then (action (AWAIT_FLAG, other), deed);
    }
}

int
main (int argc, char **argv)
{
  unsigned seed = argc > 1 ? strtoul (argv[1], NULL, 10) : 0;
  enum hazard hazard = seed % HAZARD_COUNT;
  srand (seed);
  unsigned count = below (3) ? 2 : MAX_THREADS;
  uint64_t scripts[MAX_THREADS];
  for (unsigned i = 0; i < count; i++)
    scripts[i] = then (make_phrase (hazard),
                       count == MAX_THREADS ? 0 : make_phrase (hazard));
  if (hazard == DANGLING)
    scripts[0] = then (make_phrase (hazard), action (FREE_BLOCK, 0));

  block = calloc (1, sizeof *block);
  sem_init (&semaphores[0], 0, 0);
  sem_init (&semaphores[1], 0, 1);
  pthread_t threads[MAX_THREADS];
  for (unsigned i = 0; i < count; i++)
    pthread_create (&threads[i], NULL, run, (void *)scripts[i]);
  for (unsigned i = 0; i < count; i++)
    pthread_join (threads[i], NULL);
}
