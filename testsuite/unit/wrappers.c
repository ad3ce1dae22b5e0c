/* The wrappers as a caller other than checked code sees them: the table, the
   observer, and shortcuts that agree with the rules.  */

#include "heap.h"
#include "libc/table.h"
#include "libc/wrapper.h"
#include "outcome.h"
#include "unset.h"

MC_PUBLIC void *__memcheck_memmove (void *, const void *, size_t);
MC_PUBLIC int __memcheck_memcmp (const void *, const void *, size_t);
MC_PUBLIC size_t __memcheck_strlen (const char *);
MC_PUBLIC int __memcheck_strcmp (const char *, const char *);
MC_PUBLIC int __memcheck_strncmp (const char *, const char *, size_t);
MC_PUBLIC char *__memcheck_strcpy (char *, const char *);
MC_PUBLIC char *__memcheck_strcat (char *, const char *);
MC_PUBLIC int __memcheck_sprintf (char *, const char *, ...);
MC_PUBLIC int __memcheck___isoc99_sscanf (const char *, const char *, ...);
MC_PUBLIC void __memcheck_qsort (void *, size_t, size_t, void *);

#define SIZE 320

static void
finds_functions (void)
{
  EXPECT (mc_libc_wrapper (strlen) == __memcheck_strlen);
  EXPECT (mc_libc_wrapper (memmove) == __memcheck_memmove);
  EXPECT (mc_libc_wrapper (malloc) != NULL);
  EXPECT (mc_libc_is_known (__memcheck_strlen));
  EXPECT (mc_libc_is_known (fflush) && !mc_libc_wrapper (fflush));
  EXPECT (!mc_libc_is_known (regcomp) && !mc_libc_wrapper (regcomp));
  EXPECT (!mc_libc_is_known (NULL) && !mc_libc_wrapper (NULL));
}

/* An undo log of one block, as an interpreter keeps.  */
static char *watched, before[SIZE];
static bool is_announced[SIZE];

static void
observe (enum mc_libc_event event, const void *start, size_t size,
         const void *from)
{
  EXPECT ((from != NULL) == (event == MC_LIBC_HAS_COPIED));
  size_t offset = (uintptr_t)start - (uintptr_t)watched;
  if (event != MC_LIBC_WILL_WRITE || offset >= SIZE)
    return;
  EXPECT (size <= SIZE - offset);
  for (size_t i = offset; i < offset + size; i++)
    {
      EXPECT (is_announced[i] || watched[i] == before[i]);
      is_announced[i] = true;
    }
}

/* Since the last call, something changed, and nothing unannounced.  */
static bool
was_announced (void)
{
  bool has_changed = memcmp (watched, before, SIZE) != 0;
  for (size_t i = 0; i < SIZE; i++)
    EXPECT (is_announced[i] || watched[i] == before[i]);
  memcpy (before, watched, SIZE);
  memset (is_announced, false, SIZE);
  return has_changed;
}

static int
by_first_byte (const char *left, const char *right)
{
  return *left - *right;
}

static void
announces_writes (void)
{
  watched = mc_heap_allocate (SIZE, 1, MC_CONTENTS_ZERO, 0);
  mc_libc_observer = observe;
  __memcheck_strcpy (watched, "zebra");
  EXPECT (was_announced ());
  __memcheck_strcat (watched, " crossing");
  EXPECT (was_announced ());
  __memcheck_memmove (watched + 2, watched, 9);
  EXPECT (was_announced ());
  __memcheck_qsort (watched, 7, 2, by_first_byte);
  EXPECT (was_announced ());
  __memcheck_sprintf (watched + 20, "%s%9d%n", "n", 4, watched + 40);
  EXPECT (was_announced ());
  __memcheck___isoc99_sscanf ("word 12", "%s%d%n", watched + 50, watched + 60,
                              watched + 64);
  EXPECT (was_announced ());
  mc_libc_observer = NULL;
  mc_heap_free (watched, 0);
}

static int
sign (int number)
{
  return (number > 0) - (number < 0);
}

/* A set string that ends where its block does.  */
static char *
random_string (char **block)
{
  size_t offset = random () % 16;
  size_t length = random () % (random () % 4 ? 20 : SIZE);
  *block = mc_heap_allocate (offset + length + 1, 1, MC_CONTENTS_UNSET, 0);
  char *string = *block + offset;
  for (size_t i = 0; i < length; i++)
    string[i] = (char)(random () % 64 ? 'a' : random () % 2 ? 'b' : MC_FILL);
  string[length] = '\0';
  mc_has_written (string, length + 1);
  return string;
}

static void
agrees_on_strings (void)
{
  char *blocks[2];
  const char *left = random_string (&blocks[0]);
  const char *right = random_string (&blocks[1]);
  size_t limit = random () % 40;
  size_t size = mc_min (strlen (left), strlen (right)) + 1;
  EXPECT (__memcheck_strlen (left) == strlen (left));
  EXPECT (sign (__memcheck_strcmp (left, right))
          == sign (strcmp (left, right)));
  EXPECT (sign (__memcheck_strncmp (left, right, limit))
          == sign (strncmp (left, right, limit)));
  EXPECT (sign (__memcheck_memcmp (left, right, size))
          == sign (memcmp (left, right, size)));
  mc_heap_free (blocks[0], 0);
  mc_heap_free (blocks[1], 0);
}

/* Against a model with a flag for each byte.  */
static void
moves_state (void)
{
  char *block = mc_heap_allocate (SIZE, 1, MC_CONTENTS_UNSET, 0);
  const struct mc_chunk *chunk = mc_chunk_find ((uintptr_t)block);
  char bytes[SIZE];
  bool is_set[SIZE] = { false };
  memset (bytes, MC_FILL, SIZE);
  bool has_fill = random () % 2;
  for (size_t i = 0; i < SIZE; i++)
    if (random () % 32)
      {
        bytes[i] = block[i]
            = (char)(has_fill && i % 23 == 0 ? MC_FILL : i % 99);
        is_set[i] = true;
        mc_has_written (block + i, 1);
      }

  for (int step = 0; step < 20; step++)
    {
      size_t size = random () % (step % 4 ? 40 : SIZE);
      size_t to = random () % (SIZE - size + 1);
      size_t from = random () % (SIZE - size + 1);
      __memcheck_memmove (block + to, block + from, size);
      memmove (bytes + to, bytes + from, size);
      memmove (is_set + to, is_set + from, size);
    }
  EXPECT (memcmp (block, bytes, SIZE) == 0);
  for (size_t i = 0; i < SIZE; i++)
    EXPECT (mc_unset_find (chunk, (uintptr_t)block + i, 1) == is_set[i]);
  mc_heap_free (block, 0);
}

int
main (void)
{
  static const struct mc_site site = { .trap = MC_TRAP_NONE };
  mc_start ();
  __memcheck_call.site = &site;
  finds_functions ();
  announces_writes ();
  srandom (1);
  for (int i = 0; i < 20000; i++)
    agrees_on_strings ();
  for (int i = 0; i < 500; i++)
    moves_state ();
}
