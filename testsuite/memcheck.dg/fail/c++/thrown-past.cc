/* An exception ends the locals of the frames that it leaves.  */
/* { dg-modes "native" } */

#include <stdexcept>

static int fallback, *volatile kept;

__attribute__ ((noinline)) static void
fail ()
{
  int local = 0;
  kept = BAD ? &local : &fallback;
  throw std::runtime_error ("no");
}

int
main ()
{
  try
    {
      fail ();
    }
  catch (const std::exception &)
    {
    }
  return *kept; /* { dg-report "use-after-scope" } */
}
