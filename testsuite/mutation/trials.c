/* usage: trials SUBJECT VERSION SECONDS

   Runs one version of a subject on its inputs, and prints all that it gives
   and leaves.  The inputs are every array of up to 5 values below 3, in blocks
   of their exact size.  SIGVTALRM ends a version that takes too long.  */

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum
{
  MAX_LENGTH = 5,
  VALUES = 3,
  MAX_FIBONACCI = 12
};

typedef void array_function (int *a, int n);

extern array_function *const fibonacci_versions[];
extern array_function *const bubble_sort_versions[];
extern array_function *const insertion_sort_versions[];
extern int (*const binary_search_versions[]) (int *a, int n, int key);
extern void (*const merge_versions[]) (int *out, int *a, int m, int *b, int n);

static long version;

static int *
new_array (int n)
{
  int *a = malloc (n * sizeof *a);
  for (int i = 0; i < n; i++)
    a[i] = -1;
  return a;
}

static void
print_and_free (int *a, int n)
{
  for (int i = 0; i < n; i++)
    printf ("%d ", a[i]);
  putchar ('\n');
  free (a);
}

/* The digits of CODE, spaced so that keys can fall between them.  */
static int *
decode (int code, int n)
{
  int *a = new_array (n);
  for (int i = 0; i < n; i++, code /= VALUES)
    a[i] = 2 * (code % VALUES) + 1;
  return a;
}

static bool
is_sorted (const int *a, int n)
{
  for (int i = 1; i < n; i++)
    if (a[i - 1] > a[i])
      return false;
  return true;
}

static void
for_each_array (array_function *trial)
{
  for (int n = 0, count = 1; n <= MAX_LENGTH; n++, count *= VALUES)
    for (int code = 0; code < count; code++)
      {
        int *a = decode (code, n);
        trial (a, n);
        print_and_free (a, n);
      }
}

static void
try_searches (int *a, int n)
{
  if (is_sorted (a, n))
    for (int key = 0; key <= 2 * VALUES; key++)
      printf ("%d ", binary_search_versions[version](a, n, key));
}

/* Cut A in two, in each way that gives sorted parts.  */
static void
try_merges (int *a, int n)
{
  for (int m = 0; m <= n; m++)
    if (is_sorted (a, m) && is_sorted (a + m, n - m))
      {
        int *left = memcpy (new_array (m), a, m * sizeof *a);
        int *right = memcpy (new_array (n - m), a + m, (n - m) * sizeof *a);
        int *out = new_array (n);
        merge_versions[version](out, left, m, right, n - m);
        print_and_free (out, n);
        print_and_free (left, m);
        print_and_free (right, n - m);
      }
}

static void
try_fibonacci (void)
{
  for (int n = 2; n <= MAX_FIBONACCI; n++)
    {
      int *a = new_array (n);
      fibonacci_versions[version](a, n);
      print_and_free (a, n);
    }
}

int
main (int argc, char **argv)
{
  if (argc != 4)
    return 2;
  const char *subject = argv[1];
  version = strtol (argv[2], NULL, 10);
  long microseconds = (long)(strtod (argv[3], NULL) * 1e6);
  struct itimerval limit
      = { .it_value = { microseconds / 1000000, microseconds % 1000000 } };
  setitimer (ITIMER_VIRTUAL, &limit, NULL);

  if (strcmp (subject, "fibonacci") == 0)
    try_fibonacci ();
  else if (strcmp (subject, "bubble_sort") == 0)
    for_each_array (bubble_sort_versions[version]);
  else if (strcmp (subject, "insertion_sort") == 0)
    for_each_array (insertion_sort_versions[version]);
  else if (strcmp (subject, "binary_search") == 0)
    for_each_array (try_searches);
  else if (strcmp (subject, "merge") == 0)
    for_each_array (try_merges);
  else
    return 2;
  return 0;
}
