/* Mathematical integers: against __int128, and by identities beyond it.  */

#include <dlfcn.h>
#include <limits.h>

#include "contracts/gmp-library.h"
#include "contracts/integer.h"
#include "heap.h"
#include "outcome.h"

#define OPERATE(name, left, right) \
  __memcheck_integer_operate (MC_INTEGER_##name, left, right)
#define SMALL MC_SMALL_INTEGER

static uint64_t
random_word (void)
{
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state ^ state >> 32;
}

/* Of any length, and often next to a power of two.  */
static long
random_long (void)
{
  unsigned shift = random_word () % 64;
  return (long)(random_word () % 2 ? (uint64_t)((long)random_word () >> shift)
                                   : (uint64_t)(LONG_MIN >> shift
                                                ^ -(long)(random_word () % 2))
                                         + random_word () % 3 - 1);
}

static bool
equals (mc_integer value, __int128 expected)
{
  mc_integer same = __memcheck_integer_of_words (expected >> 64, expected, 1);
  return __memcheck_integer_compare (value, same) == 0
         && __memcheck_integer_word (value, 0) == (uint64_t)expected
         && __memcheck_integer_word (value, 1) == (uint64_t)(expected >> 64)
         && __memcheck_integer_word (value, 2) == (uint64_t)(expected >> 127);
}

static void
test_machine_sizes (void)
{
  for (int i = 0; i < 20000; i++)
    {
      __int128 a = random_long (), b = random_long ();
      mc_integer x = __memcheck_integer_of_long ((long)a);
      mc_integer y = __memcheck_integer_of_long ((long)b);
      EXPECT (equals (OPERATE (ADD, x, y), a + b));
      EXPECT (equals (OPERATE (SUBTRACT, x, y), a - b));
      EXPECT (equals (OPERATE (MULTIPLY, x, y), a * b));
      EXPECT (equals (OPERATE (XOR, x, y), a ^ b));
      EXPECT (!b || equals (OPERATE (DIVIDE, x, y), a / b));
      EXPECT (!b || equals (OPERATE (REMAINDER, x, y), a % b));
      EXPECT (equals (OPERATE (SHIFT_RIGHT, x, SMALL (i % 200)),
                      a >> (i % 200 < 127 ? i % 200 : 127)));
      EXPECT (__memcheck_integer_compare (x, y) == (a > b) - (a < b));
      EXPECT (__memcheck_integer_clamp (x) == a);
      EXPECT (__memcheck_integer_to_real (x) == (long double)a);
      __memcheck_integer_release (0, 0);
    }
  EXPECT (!dlopen (mc_gmp_file, RTLD_NOW | RTLD_NOLOAD));
}

static mc_integer
random_large (void)
{
  mc_integer value = __memcheck_integer_of_long (random_long ());
  for (unsigned words = random_word () % 5; words; words--)
    value = OPERATE (ADD, OPERATE (SHIFT_LEFT, value, SMALL (64)),
                     __memcheck_integer_of_long (random_long ()));
  return value;
}

#define SAME(left, right) (__memcheck_integer_compare (left, right) == 0)

static void
test_identities (void)
{
  for (int i = 0; i < 5000; i++)
    {
      mc_integer x = random_large (), y = random_large ();
      mc_integer sum = OPERATE (ADD, x, y);
      EXPECT (SAME (OPERATE (SUBTRACT, sum, y), x));
      EXPECT (
          SAME (OPERATE (ADD, OPERATE (AND, x, y), OPERATE (OR, x, y)), sum));
      EXPECT (__memcheck_integer_compare (sum, x)
              == __memcheck_integer_compare (y, 0));
      EXPECT (
          !y
          || SAME (OPERATE (ADD, OPERATE (MULTIPLY, OPERATE (DIVIDE, x, y), y),
                            OPERATE (REMAINDER, x, y)),
                   x));
      EXPECT (__memcheck_integer_word (x, 2)
              == __memcheck_integer_word (
                  OPERATE (SHIFT_RIGHT, x, SMALL (128)), 0));
      __memcheck_integer_release (0, 0);
    }
}

static bool
prints_as (mc_integer value, const char *expected)
{
  char text[64];
  mc_integer_print (mc_contract_thread (), value, text, sizeof text);
  return strcmp (text, expected) == 0;
}

static void
test_conversions (void)
{
  mc_integer power = OPERATE (SHIFT_LEFT, SMALL (1), SMALL (130));
  EXPECT (prints_as (power, "1361129467683753853853498429727072845824"));
  EXPECT (prints_as (SMALL (-12), "-12") && prints_as (0, "0"));
  EXPECT (SAME (power, __memcheck_integer_of_real (0x1p130L)));
  EXPECT (__memcheck_integer_of_real (-2.75L) == SMALL (-2));
  EXPECT (__memcheck_integer_clamp (OPERATE (SUBTRACT, 0, power)) == LONG_MIN);
  __memcheck_integer_release (0, 0);
}

static void
test_lifetimes (void)
{
  mc_anchor anchor;
  __memcheck_contract_enter (&anchor);
  mc_integer product = SMALL (1);
  for (int i = 1; i <= 100; i++)
    product = __memcheck_integer_release (
        0, OPERATE (MULTIPLY, product, SMALL (i)));
  EXPECT (__memcheck_integer_mark () == 1);
  mc_integer kept = __memcheck_integer_keep (&anchor, product, 0);
  __memcheck_integer_release (0, 0);
  EXPECT (__memcheck_integer_mark () == 0);
  OPERATE (SHIFT_LEFT, SMALL (1), SMALL (520));
  EXPECT (
      prints_as (kept, "9332621544394415...0000000000000000 (158 digits)"));
  __memcheck_contract_leave (&anchor);
}

static void
lack_library (void)
{
  mc_gmp_file = "libgmp-that-is-missing.so";
  OPERATE (SHIFT_LEFT, SMALL (1), SMALL (200));
}

static void
grow_too_long (void)
{
  OPERATE (SHIFT_LEFT, SMALL (1), __memcheck_integer_of_long (LONG_MAX));
}

int
main (void)
{
  mc_start ();
  test_machine_sizes ();
  EXPECT_RUN (lack_library, MC_FATAL_STATUS, "GMP cannot be loaded");
  EXPECT_RUN (grow_too_long, MC_FATAL_STATUS, "more than 268435456 bits");
  test_identities ();
  test_conversions ();
  test_lifetimes ();
  return 0;
}
