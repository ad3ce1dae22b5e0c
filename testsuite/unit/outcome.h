/* Run a function in a child, and look at how it ended:

       EXPECT_RUN (scenario, 70, "error: .*memcheck:leak");

   Standard output and standard error go to one pipe.  */

#ifndef MEMCHECK_TEST_OUTCOME_H
#define MEMCHECK_TEST_OUTCOME_H

#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Of the last run.  */
static char run_output[1 << 17];

static inline void
expect_at (bool holds, const char *what, const char *file, int line)
{
  if (holds)
    return;
  fprintf (stderr, "%s:%d: expected %s\n%s", file, line, what, run_output);
  _exit (1);
}

#define EXPECT(condition) expect_at (condition, #condition, __FILE__, __LINE__)

/* Gives the exit status, or the negated signal.  */
static inline int
run_child (void (*scenario) (void))
{
  int ends[2];
  EXPECT (pipe (ends) == 0);
  pid_t child = fork ();
  EXPECT (child >= 0);
  if (child == 0)
    {
      setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
      dup2 (ends[1], STDOUT_FILENO);
      dup2 (ends[1], STDERR_FILENO);
      scenario ();
      _exit (0);
    }
  close (ends[1]);
  size_t length = 0;
  ssize_t size;
  while ((size = read (ends[0], run_output + length,
                       sizeof run_output - 1 - length))
         > 0)
    length += (size_t)size;
  run_output[length] = '\0';
  close (ends[0]);
  int status;
  EXPECT (waitpid (child, &status, 0) == child);
  return WIFEXITED (status) ? WEXITSTATUS (status) : -WTERMSIG (status);
}

/* In PATTERN, ^ and $ are the ends of all the output.  */
static inline bool
output_matches (const char *pattern)
{
  regex_t regex;
  EXPECT (regcomp (&regex, pattern, REG_EXTENDED | REG_NOSUB) == 0);
  bool matches = regexec (&regex, run_output, 0, NULL, 0) == 0;
  regfree (&regex);
  return matches;
}

static inline unsigned
output_count (const char *text)
{
  unsigned count = 0;
  for (const char *at = run_output; (at = strstr (at, text)); at++)
    count++;
  return count;
}

#define EXPECT_RUN(scenario, status, pattern) \
  (EXPECT (run_child (scenario) == (status)), \
   EXPECT (output_matches (pattern)))

/* The rest of a line.  */
#define REST "[^\n]*\n"

#endif
