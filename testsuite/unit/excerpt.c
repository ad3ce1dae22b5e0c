/* Source excerpts, and the escaping of users' text.  */

#include "report/excerpt.h"

#include <sys/mman.h>

#include "outcome.h"

static const char *
excerpt_of_path (const char *path, unsigned line, unsigned column)
{
  struct mc_buffer out
      = { .bytes = run_output, .capacity = sizeof run_output - 1 };
  mc_excerpt (&out, path, line, column, "^");
  run_output[out.length] = '\0';
  return run_output;
}

static const char *
excerpt_of (const char *text, size_t size, unsigned line, unsigned column)
{
  int file = memfd_create ("source", 0);
  EXPECT (write (file, text, size) == (ssize_t)size);
  char path[64];
  snprintf (path, sizeof path, "/proc/self/fd/%d", file);
  excerpt_of_path (path, line, column);
  close (file);
  return run_output;
}

#define SHOWS(text, line, column, expected) \
  EXPECT ( \
      strcmp (excerpt_of (text, sizeof (text) - 1, line, column), expected) \
      == 0)

static void
test_long_line (void)
{
  static char text[100000];
  memset (text, 'a', sizeof text);
  text[49999] = 'X';
  excerpt_of (text, sizeof text, 1, 50000);
  EXPECT (
      output_matches ("^    1 . \\.{3}a{80}Xa{79}\\.{3}\n      . {84}\\^\n$"));
}

static void
test_random_bytes (void)
{
  unsigned seed = 1;
  for (int round = 0; round < 2000; round++)
    {
      char text[400];
      for (size_t i = 0; i < sizeof text; i++)
        text[i] = (char)rand_r (&seed);
      const char *shown = excerpt_of (text, sizeof text, 1 + round % 2,
                                      (unsigned)rand_r (&seed) % 200);
      for (const unsigned char *at = (const void *)shown; *at; at++)
        EXPECT ((*at >= ' ' || *at == '\n') && *at != 0x7f
                && !(*at == 0xc2 && at[1] < 0xa0));
    }
}

int
main (void)
{
  static const char second[] = "    2 | b = c;\n      |     ^\n";
  SHOWS ("a;\nb = c;\n", 2, 5, second);
  SHOWS ("a;\r\nb = c;\r\n", 2, 5, second);
  SHOWS ("a;\rb = c;", 2, 5, second);
  SHOWS ("\357\273\277ab\n", 1, 2, "    1 | ab\n      |  ^\n");
  SHOWS ("a\tb\n", 1, 3, "    1 | a       b\n      |         ^\n");
  SHOWS ("\303\251x\n", 1, 3, "    1 | \303\251x\n      |  ^\n");
  SHOWS ("\351x\n", 1, 2, "    1 | \303\251x\n      |  ^\n");
  SHOWS ("\346\274\242x\n", 1, 4, "    1 | \346\274\242x\n      |   ^\n");
  SHOWS ("\0x\n", 1, 2, "    1 | <U+0000>x\n      |         ^\n");
  SHOWS ("\233\342\200\256\n", 1, 0, "    1 | <U+009B><U+202E>\n");
  SHOWS ("a\n", 2, 1, "");
  SHOWS ("a\n", 1, 9, "");
  SHOWS ("", 1, 1, "");
  EXPECT (!*excerpt_of_path ("/nonexistent/a.c", 1, 1));
  EXPECT (!*excerpt_of_path ("/", 1, 1));
  test_long_line ();
  test_random_bytes ();
}
