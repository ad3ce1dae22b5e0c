/* The ways by which an unset value travels, and the uses that end them.  */
/* { dg-memcheck-options "halt=0" } */

#include "../../pass/libc/support/check.h"

#include <alloca.h>
#include <stdarg.h>

struct pair
{
  int set, unset;
};
struct large
{
  long set[5], unset;
};

static volatile long sink;
static int global;

#define TEST(condition) ((condition) ? sink = 1 : opaque (0))

static int *
maybe (void)
{
  int *p = fresh (sizeof *p);
  if (!BAD)
    *p = 0;
  return p;
}

static struct pair
make_pair (void)
{
  struct pair result = { 1, *maybe () };
  return result;
}

static struct large
make_large (void)
{
  struct large result;
  result.set[0] = 1;
  if (!BAD)
    result.unset = 1;
  return result;
}

static void
take (struct pair pair, struct large large)
{
  TEST (pair.set + large.set[0]);
  TEST (pair.unset);  /* { dg-report "uninitialized" } */
  TEST (large.unset); /* { dg-report "uninitialized" } */
}

static int
give (int which)
{
  int result;
  if (which)
    result = 1;
  if (which > 5)
    return 0;
  return result; /* { dg-report "uninitialized" } */
}

int
main (void)
{
  take (make_pair (), make_large ());
  sink = give (opaque (!BAD));
  global = *maybe ();
  TEST (global);     /* { dg-report "uninitialized" } */
  switch (*maybe ()) /* { dg-report "uninitialized" } */
    {
    case 1:
      opaque (1);
      break;
    case 2:
      opaque (2);
      break;
    }
  opaque (*maybe ());                  /* { dg-report "uninitialized" } */
  snprintf (NULL, 0, "%d", *maybe ()); /* { dg-report "uninitialized" } */
  sink = "ab"[*maybe () & 1];          /* { dg-report "uninitialized" } */
  int value = *maybe ();
  sink = value ? 3 : 7; /* { dg-report "uninitialized" } */
  int other = *maybe ();
  TEST (sink && other); /* { dg-report "uninitialized" } */
  int zero = opaque (0), third = *maybe ();
  TEST (zero || third); /* { dg-report "uninitialized" } */
  struct
  {
    short set, unset;
    int aligner;
  } *halves = fresh (8);
  halves->set = 1;
  halves->unset = *maybe ();
  TEST (halves->set == 1 && halves->unset == 2); /* { dg-report "uninitialized" } */
  int larger = *maybe ();
  TEST ((larger > 3 ? larger : 3) == 4);  /* { dg-report "uninitialized" } */
  TEST (__builtin_expect (*maybe (), 0)); /* { dg-report "uninitialized" } */

  for (int i = 0; i < 2; i++)
    {
      int scalar, array[2], taken, row[opaque (2)];
      _Complex float point;
      if (i == 0 || !BAD)
        {
          point = scalar = array[opaque (1)] = row[1] = 1;
          sscanf ("1", "%d", &taken);
        }
      TEST (scalar);             /* { dg-report "uninitialized" } */
      TEST (array[1]);           /* { dg-report "uninitialized" } */
      TEST (taken);              /* { dg-report "uninitialized" } */
      TEST (row[1]);             /* { dg-report "uninitialized" } */
      TEST (__real__ point > 0); /* { dg-report "uninitialized" } */
    }
  int never, neither;
  if (!BAD)
    never = neither = 0;
  TEST (never);   /* { dg-report "uninitialized" "never" } */
  TEST (neither); /* { dg-report "uninitialized" "neither" } */
  int *block = alloca (8);
  block[BAD] = 1;
  TEST (block[0]); /* { dg-report "uninitialized" } */
}
