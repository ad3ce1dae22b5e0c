/* Globs, suppression files, and the rules that reports print.  */

#include "report/suppressions.h"

#include <fnmatch.h>
#include <sys/mman.h>

#include "outcome.h"

#define HEAD "memcheck-suppressions 1\n"

static struct mc_diagnostic diagnostic = { .tag = "leak", .message_count = 2 };
static const char *contents;
static size_t contents_size;

static void
load (void)
{
  int file = memfd_create ("rules", 0);
  EXPECT (write (file, contents, contents_size) == (ssize_t)contents_size);
  char path[64];
  snprintf (path, sizeof path, "/proc/self/fd/%d", file);
  mc_suppressions_read (path);
  close (file);
}

/* The depth of the match, or -1.  */
static int
match (const char *text)
{
  contents = text;
  contents_size = strlen (text);
  load ();
  unsigned depth;
  return mc_suppressions_match (&diagnostic, &depth) ? (int)depth : -1;
}

static void
refuses (const char *text, size_t size, const char *pattern)
{
  contents = text;
  contents_size = size ? size : strlen (text);
  EXPECT_RUN (load, MC_FATAL_STATUS, pattern);
}

static void
make_word (char *word, const char *alphabet, unsigned *seed)
{
  int length = rand_r (seed) % 7;
  for (int i = 0; i < length; i++)
    word[i] = alphabet[rand_r (seed) % strlen (alphabet)];
  word[length] = '\0';
}

static void
test_globs (void)
{
  unsigned seed = 1;
  for (int i = 0; i < 100000; i++)
    {
      char pattern[8], text[8];
      make_word (pattern, "ab*?\\", &seed);
      make_word (text, "aab*", &seed);
      EXPECT (mc_glob_matches (pattern, text) == !fnmatch (pattern, text, 0));
    }
  EXPECT (mc_glob_matches ("caf?", "caf\u00e9"));
}

static void
add_frame (unsigned message, const char *function, const char *file)
{
  mc_backtrace_add (&diagnostic.messages[message].backtrace,
                    &(struct mc_frame){ .function = function,
                                        .place.file = file,
                                        .module = "/lib/libx.so.1" });
}

static void
test_rules (void)
{
  EXPECT (match ("") == -1);
  EXPECT (match (HEAD "suppress *") == 0);
  EXPECT (match (HEAD "suppress overlap") == -1);
  EXPECT (match (HEAD "suppress leak\nfunction grow") == 1);
  EXPECT (match (HEAD "suppress leak\nfunction main") == -1);
  EXPECT (match (HEAD "suppress leak\n...\nfunction main") == 4);
  EXPECT (match (HEAD "suppress leak\n...\nfile a.c\nfunction main") == -1);
  EXPECT (match (HEAD "suppress leak\nfile src/a.c\nmodule libx.so*") == 2);
  EXPECT (match (HEAD "suppress leak\nfile rc/a.c") == -1);
  EXPECT (match (HEAD "suppress leak\nnote\nfunction make") == 0);
  EXPECT (match (HEAD "suppress leak\nnote\nfunction grow") == -1);
  EXPECT (match (HEAD "suppress leak\nfile b.c\n" HEAD "suppress leak\nfile *")
          == 1);

  EXPECT (match ("\ufeff" HEAD "suppress\tleak \r\n\t...\r"
                 "\tfile\tcaf\xe9.c # Latin-1\r\n")
          == 3);
  EXPECT (match (HEAD "suppress leak\n...\nfile caf\u00e9.c") == 3);

  char bytes[1024] = "";
  mc_suppression_print (
      &(struct mc_buffer){ .bytes = bytes, .capacity = sizeof bytes },
      &diagnostic);
  EXPECT (match (bytes) == 4);
}

static const char *
doubt (void)
{
  static char bytes[256];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes - 1 };
  mc_suppressions_print_doubt (&out);
  bytes[out.length] = '\0';
  return bytes;
}

static void
test_code_pages (void)
{
  EXPECT (match (HEAD "suppress leak\nfile \u00e9.c # \xa8\xa6") == -1);
  EXPECT (!*doubt ());
  /* The name of a frame, in GBK.  */
  EXPECT (match (HEAD "suppress leak\n...\nfile caf\xa8\xa6.c") == -1);
  EXPECT (strstr (doubt (), "line 4 is not UTF-8") && !*doubt ());
}

static void
test_errors (void)
{
  refuses ("# rules\nsuppress leak", 0, ":2: .* must start with");
  refuses ("memcheck-suppressions 2", 0, ":1: .*version '2'");
  refuses (HEAD "\r\n\rsuppress leek", 0, ":4: .*did you mean 'leak'");
  refuses (HEAD "suppress leak\nfuntcion f", 0, ":3: .*mean 'function'");
  refuses (HEAD "function f", 0, ":2: 'function' must follow");
  refuses (HEAD "suppress", 0, ":2: 'suppress' needs a pattern");
  refuses (HEAD "suppress *\n... f", 0, ":3: '...' takes no pattern");
  refuses ("m\0e\0", 4, ":1: .*UTF-16");
  static char large[2 << 20];
  memset (large, '#', sizeof large);
  refuses (large, 2000, ":1: a line can have at most 1024");
  refuses (large, sizeof large, "at most 1048576 bytes");
}

int
main (void)
{
  add_frame (0, "grow.part.0", "lib/src/a.c");
  add_frame (0, NULL, NULL);
  add_frame (0, "operator* #\33", "caf\xe9.c");
  add_frame (0, "main", "main.c");
  add_frame (1, "make", "b.c");
  test_globs ();
  test_code_pages ();
  test_rules ();
  test_errors ();
}
