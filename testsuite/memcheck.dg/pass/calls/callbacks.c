/* Libraries call the program, which calls them again or jumps out.  */

#define _GNU_SOURCE
#include <assert.h>
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <search.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

static _Thread_local jmp_buf out;

static int
compare (const void *a, const void *b)
{
  return *(const int *)a - *(const int *)b;
}

static int
give_up (const void *a, const void *b)
{
  longjmp (out, compare (a, b) ? 7 : 0);
}

static int
sort_inside (const void *a, const void *b)
{
  int values[] = { 2, 1 };
  if (!setjmp (out))
    qsort (values, 2, sizeof *values, give_up);
  return compare (a, b);
}

struct one_based
{
  int key;
  int *values;
};

/* A pointer outside its block keeps that block when a library moves it.  */
static void
move_strays (void)
{
  int *blocks[2] = { calloc (1, 16), calloc (1, 16) };
  struct one_based from[2] = { { 2, blocks[0] - 9 }, { 1, blocks[1] - 9 } };
  struct one_based *to = malloc (sizeof from);
  memcpy (to, from, sizeof from);
  qsort (to, 2, sizeof *to, compare);
  to = realloc (to, 2 * sizeof from);
  memmove (to + 1, to, sizeof from);
  to[1].values[9] = 1;
  to[2].values[9] = 2;
  assert (*blocks[1] == 1 && *blocks[0] == 2);
  free (to);
  free (blocks[0]);
  free (blocks[1]);
}

static int
take_turns (const void *a, const void *b)
{
  sched_yield ();
  return sort_inside (a, b);
}

static void *
sort_in_turns (void *unused)
{
  int values[] = { 4, 2, 3, 1 };
  if (!setjmp (out))
    qsort (values, 4, sizeof *values, give_up);
  qsort (values, 4, sizeof *values, take_turns);
  assert (values[0] == 1 && values[3] == 4);
  return unused;
}

int
main (void)
{
  static int values[] = { 3, 1, 2 };
  qsort (values, 3, sizeof *values, sort_inside);
  assert (bsearch (&(int){ 2 }, values, 3, sizeof (int), compare) == values + 1);

  /* The host's stack would not hold this many abandoned calls.  */
  for (volatile int i = 0; i < 20000; i++)
    switch (setjmp (out))
      {
      case 0:
        qsort (values, 3, sizeof *values, give_up);
        /* Fall through.  */
      default:
        abort ();
      case 7:
        break;
      }

  void *tree = NULL;
  for (int i = 0; i < 3; i++)
    tsearch (strdup (&"aba"[i]), &tree,
             (int (*) (const void *, const void *))strcmp);
  tdestroy (tree, free);

  size_t (*length) (const char *) = dlsym (RTLD_DEFAULT, "strlen");
  errno = ERANGE;
  assert (length ("four") == 4 && errno == ERANGE);
  move_strays ();

  pthread_t other;
  pthread_create (&other, NULL, sort_in_turns, NULL);
  sort_in_turns (NULL);
  pthread_join (other, NULL);
}
