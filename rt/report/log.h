/* Where text for people goes: to standard error or, with `log=run', to a file
   for each process that has something to say.

       run.4021   run.4022

   A file is open only while it is written, since programs close descriptors
   that they do not know of.  */

#ifndef MEMCHECK_LOG_H
#define MEMCHECK_LOG_H

#include <stdbool.h>

#include "buffer.h"

void mc_log_start (void);

bool mc_log_wants_color (void);

/* Write OUT and empty it.  If the file fails, standard error gets the cause
   and the text.  */
void mc_log_write (struct mc_buffer *out);

/* Say that the file at PATH, which OPTION names, has failed with ERROR.  */
void mc_log_complain (const char *option, const char *path, int error);

/* For the paths of options, which have PATH_MAX bytes.  The first makes PATH
   absolute, as the program may change directory.  The second copies PATTERN
   with the process id for a `%p' in its last part, and tells if it had one. */
void mc_path_anchor (char *path, const char *option);
bool mc_path_expand (char *path, const char *pattern);

#endif
