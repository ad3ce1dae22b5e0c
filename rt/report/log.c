/* Standard error, and log files.  */

#include "log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "options.h"
#include "text.h"

/* The room that a path keeps for a process id.  */
#define ID_SIZE sizeof ".2147483647"

/* Then the descriptor goes to the first file that the program opens, which a
   report must not spoil.  */
static bool started_without_standard_error;

void
mc_path_anchor (char *path, const char *option)
{
  char directory[PATH_MAX] = "";
  if (path[0] != '/' && !getcwd (directory, sizeof directory))
    mc_fatal ("MEMCHECK_OPTIONS: '%s' needs the current directory: %s", option,
              strerrordesc_np (errno));
  size_t length = strlen (path);
  size_t shift = directory[0] ? strlen (directory) + 1 : 0;
  if (shift + length + ID_SIZE > PATH_MAX)
    mc_fatal ("MEMCHECK_OPTIONS: the path of '%s' is too long", option);
  if (!shift)
    return;
  memmove (path + shift, path, length + 1);
  *(char *)mempcpy (path, directory, shift - 1) = '/';
}

bool
mc_path_expand (char *path, const char *pattern)
{
  const char *mark = strstr (basename (pattern), "%p");
  if (mark)
    snprintf (path, PATH_MAX, "%.*s%d%s", (int)(mark - pattern), pattern,
              getpid (), mark + strlen ("%p"));
  else
    snprintf (path, PATH_MAX, "%s", pattern);
  return mark != NULL;
}

void
mc_log_start (void)
{
  started_without_standard_error = fcntl (STDERR_FILENO, F_GETFD) < 0;
  if (!mc_options.log[0])
    return;
  mc_path_anchor (mc_options.log, "log");
  char directory[PATH_MAX];
  snprintf (directory, sizeof directory, "%s", mc_options.log);
  *basename (directory) = '\0';
  if (access (directory, W_OK | X_OK) != 0)
    mc_fatal ("MEMCHECK_OPTIONS: log: cannot write in '%s': %s", directory,
              strerrordesc_np (errno));
}

bool
mc_log_wants_color (void)
{
  return !mc_options.log[0] && mc_text_wants_color (STDERR_FILENO);
}

static void
write_standard_error (struct mc_buffer *out)
{
  if (!started_without_standard_error)
    mc_buffer_write (out, STDERR_FILENO);
  out->length = 0;
}

void
mc_log_complain (const char *option, const char *path, int error)
{
  char bytes[2 * PATH_MAX];
  struct mc_buffer out = { .bytes = bytes, .capacity = sizeof bytes };
  mc_buffer_format (&out, "memcheck: %s: cannot write '", option);
  mc_buffer_escape (&out, path);
  mc_buffer_format (&out, "': %s\n", strerrordesc_np (error));
  write_standard_error (&out);
}

/* Gives the number of an error, or 0.  */
static int
append (const char *path, struct mc_buffer text)
{
  int file = open (path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (file < 0)
    return errno;
  int error = mc_buffer_write (&text, file);
  return close (file) != 0 && !error ? errno : error;
}

void
mc_log_write (struct mc_buffer *out)
{
  if (mc_options.log[0])
    {
      char path[PATH_MAX];
      if (!mc_path_expand (path, mc_options.log))
        snprintf (strchr (path, '\0'), ID_SIZE, ".%d", getpid ());
      int error = append (path, *out);
      if (error)
        mc_log_complain ("log", path, error);
      else
        out->length = 0;
    }
  write_standard_error (out);
}
