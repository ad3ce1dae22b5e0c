/* Which of the libraries' functions a search may call, and how.  */

#include "outside.h"

#include <dlfcn.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "input.h"
#include "vm/builtins/builtins.h"
#include "vm/foreign.h"
#include "vm/host.h"
#include "vm/memory.h"
#include "worker.h"
#include "vm/intrinsics.h"
#include "vm/globals.h"

#define MAX_NAME 64

/* What each clock reads, in seconds.  */
#define FIXED_TIME 1000000000

/* As the C library starts.  */
#define RANDOM_WORDS 32
#define FIRST_SEED 1

/* They keep nothing, and write only where their arguments lead.  */
static const char undoable[]
    = "malloc calloc realloc reallocarray free posix_memalign aligned_alloc "
      "memalign valloc pvalloc malloc_usable_size "
      "memcpy memmove mempcpy memccpy memset memcmp memchr memrchr memmem "
      "rawmemchr wmem* bcopy bzero bcmp explicit_bzero swab index rindex "
      "strlen strnlen str?(n|l)cpy stp?(n)cpy str?(n|l)cat str?(n)dup "
      "str?(n)?(case)cmp strverscmp strcoll strxfrm str?(r)chr strchrnul "
      "str?(case)str str?(c)spn strpbrk strsep strtok_r strerror?(_r) "
      "xpg_strerror_r strto@(l|ul|ll|ull|imax|umax|f|d|ld) ato@(i|l|ll|f) "
      "wcs?(n)len wc[sp]?(n)cpy wcs?(n)cat wcsdup wcs?(n)?(case)cmp wcscoll "
      "wcs?(r)chr wcsstr wcs?(c)spn wcspbrk wcsto* mbstowcs wc?(s)width "
      "btowc wctob is?(w)@(alnum|alpha|ascii|blank|cntrl|digit|graph|lower|"
      "print|punct|space|upper|xdigit) to?(w)@(lower|upper) toascii ctype_* "
      "errno_location ?(l|ll|imax)abs ?(l|ll|imax)div ffs?(l|ll) "
      "@(hton|ntoh)[sl] inet_@(pton|ntop) qsort?(_r) bsearch lfind lsearch "
      "insque remque rand_r [enj]rand48 ?(xpg_)basename dirname fnmatch "
      "?(v)@(s|sn|as|sw)printf ?(v)s?(w)scanf difftime gmtime_r timegm "
      "asctime_r strftime ?(secure_)getenv getpagesize sysconf get?(e)[ug]id "
      "sig@(empty|fill|add|del)set sigismember pthread_*attr_* pthread_equal "
      "@(frexp|ldexp|modf|scalbn|copysign|isnan|isinf|finite|signbit)?(f|l) "
      "@(popcount|parity|clz|ctz|clrsb|bswap)[sdt]i2 @(mul|div)[sdxt]c3 "
      "powi[sdxt]f2 memcheck_* quick_exit";

/* Only the standard streams exist.  */
static const char output[]
    = "?(v)?(f)?(w)printf ?(f)puts fputws ?(f)put?(w)c put?(w)char fwrite "
      "fflush perror ferror ?(v)@(warn|err)?(x) error f?(try|un)lockfile";

/* They change this process alone.  */
static const char setup[]
    = "getopt getopt_long?(_only) posix_getopt setlocale tzset ?(un)setenv "
      "putenv signal sysv_signal bsd_signal ssignal sigset sigaction "
      "fesetround";

/* They have what they keep put in the state, or their arguments checked.  */
static const char handled[] = "?(s)rand?(om) strtok write ?(v)dprintf";

static struct vm_value random_state, token_rest;
static int32_t idle_random_state[RANDOM_WORDS];

static void
strip (char *name, const char *suffix)
{
  size_t length = strlen (name), size = strlen (suffix);
  if (length > size && strcmp (name + length - size, suffix) == 0)
    name[length - size] = '\0';
}

bool
explore_is_among (const char *name, const char *patterns)
{
  char plain[MAX_NAME], pattern[2 * MAX_NAME];
  name += strncmp (name, "__isoc", strlen ("__isoc")) == 0
              ? strnlen (name, strlen ("__isoc99_"))
              : strspn (name, "_");
  if (strlen (name) >= sizeof plain)
    return false;
  strcpy (plain, name);
  strip (plain, "_chk");
  strip (plain, "_unlocked");
  for (size_t length; *patterns; patterns += length + !!patterns[length])
    {
      length = strcspn (patterns, " ");
      *(char *)mempcpy (pattern, patterns, length) = '\0';
      if (fnmatch (pattern, plain, FNM_EXTMATCH) == 0)
        return true;
    }
  return false;
}

/* The floating-point environment is no part of a state.  */
static bool
is_mathematics (const struct vm_function *function)
{
  Dl_info info;
  return dladdr (function->native, &info) && info.dli_fname
         && strncmp (basename (info.dli_fname), "libm.so", strlen ("libm.so"))
                == 0
         && strncmp (function->name, "fe", 2) != 0;
}

static _Noreturn void
refuse (const struct vm_function *function, const char *condition)
{
  vm_unsupported ("a call to '%s'%s in a search, which cannot undo its effect",
                  function->name, condition);
}

static void
admit (const struct vm_function *function)
{
  const char *name = function->name;
  if (!explore_is_among (name, undoable) && !explore_is_among (name, output)
      && !explore_is_among (name, setup) && !explore_is_among (name, handled)
      && !explore_input_has (name) && !is_mathematics (function))
    refuse (function, "");
}

static enum vm_outcome
set_up (struct vm_call *call)
{
  if (explore_has_branched ())
    refuse (call->function, " after the first choice");
  vm_intrinsic *own = vm_find_intrinsic (call->function->name);
  return own ? own (call) : vm_call_native (call);
}

static enum vm_outcome
write_to_descriptor (struct vm_call *call)
{
  int descriptor = (int)vm_argument (call, 0).bits;
  if (descriptor != STDOUT_FILENO && descriptor != STDERR_FILENO)
    refuse (call->function, " for a file");
  return vm_call_native (call);
}

void
explore_keep (struct vm_value variable, const void *bytes, size_t size)
{
  vm_access_is_atomic = true;
  vm_write (variable, bytes, size);
  vm_access_is_atomic = false;
}

/* The C library stores its place in a table when it leaves that.  */
static enum vm_outcome
use_random_state (struct vm_call *call)
{
  int32_t table[RANDOM_WORDS];
  memcpy (table, (const void *)random_state.bits, sizeof table);
  setstate ((char *)table);
  vm_call_native (call);
  setstate ((char *)idle_random_state);
  explore_keep (random_state, table, sizeof table);
  return VM_DONE;
}

static enum vm_outcome
next_token (struct vm_call *call)
{
  static char nothing[1];
  struct vm_value text = vm_argument (call, 0);
  struct vm_value separators = vm_argument (call, 1);
  if (!text.bits)
    text = vm_load_pointer (token_rest);
  const struct mc_chunk *area = text.bits ? vm_check (text, 1, false) : NULL;
  if (!area)
    return VM_DONE;
  const char *start = (const char *)text.bits;
  const char *end = start + strnlen (start, mc_chunk_end (area) - text.bits);

  struct vm_call explicit = *call;
  explicit.arguments = (const struct vm_value *[]){ &text, &separators };
  vm_call_native (&explicit);
  const char *token = (const char *)call->result->bits;
  const char *rest = token ? token + strlen (token) + 1 : end;
  /* Neither copy of the pointer may keep a finished text from being a leak. */
  vm_store_pointer (token_rest, rest < end ? vm_offset (text, rest - start)
                                           : vm_pointer (0));
  strtok (nothing, "");
  return VM_DONE;
}

/* These give the same in each run.  */

static enum vm_outcome
give_process (struct vm_call *call)
{
  call->result->bits = 2;
  return VM_DONE;
}

static void
write_time (struct vm_value to, size_t size)
{
  if (to.bits)
    vm_write (to, &(struct timespec){ FIXED_TIME, 0 }, size);
}

static enum vm_outcome
give_time (struct vm_call *call)
{
  write_time (vm_argument (call, 0), sizeof (time_t));
  call->result->bits = FIXED_TIME;
  return VM_DONE;
}

static enum vm_outcome
give_time_of_day (struct vm_call *call)
{
  write_time (vm_argument (call, 0), sizeof (struct timeval));
  return VM_DONE;
}

static enum vm_outcome
give_clock_time (struct vm_call *call)
{
  write_time (vm_argument (call, 1), sizeof (struct timespec));
  return VM_DONE;
}

static enum vm_outcome
give_timespec (struct vm_call *call)
{
  write_time (vm_argument (call, 0), sizeof (struct timespec));
  call->result->bits = TIME_UTC;
  return VM_DONE;
}

void
explore_outside_start (void)
{
  int32_t first[RANDOM_WORDS] = { 0 };
  initstate (FIRST_SEED, (char *)first, sizeof first);
  initstate (FIRST_SEED, (char *)idle_random_state, sizeof idle_random_state);
  random_state = vm_new_global ("the state of rand", sizeof first);
  memcpy ((void *)random_state.bits, first, sizeof first);
  token_rest = vm_new_global ("the state of strtok", sizeof (char *));
  vm_native_observer = admit;
}

void
explore_outside_adapt (struct vm_function *function)
{
  static const struct
  {
    const char *patterns;
    vm_intrinsic *intrinsic;
  } entries[] = {
    { setup, set_up },
    { "write ?(v)dprintf", write_to_descriptor },
    { "?(s)rand?(om)", use_random_state },
    { "strtok", next_token },
    { "set?(v|line)buf setbuffer isatty clock", vm_do_nothing },
    { "?(u|nano|clock_nano|thrd_)sleep", vm_do_nothing },
    { "getpid", give_process },
    { "time", give_time },
    { "gettimeofday", give_time_of_day },
    { "clock_gettime", give_clock_time },
    { "timespec_get", give_timespec },
  };
  for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
    if (function->native
        && explore_is_among (function->name, entries[i].patterns))
      function->intrinsic = entries[i].intrinsic;
}
