/* MEMCHECK_OPTIONS, and the nearest spelling.  */

#include "options.h"

#include "outcome.h"
#include "report/report.h"
#include "report/spelling.h"

static const char *settings;

static void
show_options (void)
{
  setenv ("MEMCHECK_OPTIONS", settings, true);
  mc_options_start ();
  dprintf (STDOUT_FILENO, "%d %d %d %d %d", mc_options.leaks,
           mc_options.uninit, mc_options.halt, mc_options.abort,
           mc_options.exitcode);
}

static void
accepts (const char *text, const char *pattern)
{
  settings = text;
  EXPECT_RUN (show_options, 0, pattern);
}

static void
refuses (const char *text, const char *pattern)
{
  settings = text;
  EXPECT_RUN (show_options, MC_FATAL_STATUS, pattern);
  EXPECT (
      output_matches ("^memcheck: fatal error: MEMCHECK_OPTIONS" REST "$"));
}

static unsigned
distance (const char *from, const char *to)
{
  struct mc_spelling spelling = { .word = from, .length = strlen (from) };
  mc_spelling_consider (&spelling, to);
  return spelling.distance;
}

int
main (void)
{
  accepts ("", "^1 1 1 0 70$");
  accepts ("leaks=0:uninit=0,halt=0:abort=1,exitcode=255", "^0 0 0 1 255$");
  accepts (":, leaks = 0 ,,exitcode=0\r\n", "^0 1 1 0 0$");
  accepts ("halt=0:halt=1", "^1 1 1 0 70$");
  accepts ("help=1", "\n  exitcode +0 to 255 .*\n  help " REST "1 1 1 0 70$");

  refuses ("halt=0:laeks=0", "'laeks'; did you mean 'leaks'");
  refuses ("EXIT_CODE=1", "did you mean 'exitcode'");
  refuses ("leaks=False", "not 'False'; did you mean 'leaks=0'");
  refuses ("halt=on", "did you mean 'halt=1'");
  refuses ("help", "did you mean 'help=1'");
  refuses ("exitcode=256", "did you mean 'exitcode=255'");
  refuses ("exitcode=99999999999999999999", "did you mean 'exitcode=255'");
  refuses ("exitcode=-1", "did you mean 'exitcode=1'");
  refuses ("exitcode=", "did you mean 'exitcode=70'");
  refuses ("=1", "unknown option ''");
  refuses ("\33[2J=1", "'<U.001B>.2J'");
  static char huge[10000];
  memset (huge, 'x', sizeof huge - 1);
  refuses (huge, "did you mean");

  EXPECT (distance ("kitten", "sitting") == 3);
  EXPECT (distance ("", "halt") == 4);
  EXPECT (distance ("hlat", "halt") == 1);
  EXPECT (distance ("HALT", "halt") == 0);
}
