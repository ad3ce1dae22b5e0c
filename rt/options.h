/* The settings of MEMCHECK_OPTIONS, such as `leaks=0:exitcode=1'.  Each is a
   field here and a row of the table in options.c.  */

#ifndef MEMCHECK_OPTIONS_H
#define MEMCHECK_OPTIONS_H

#include <limits.h>
#include <stdbool.h>

#include "compiler.h"

struct mc_options
{
  bool leaks;
  bool uninit;
  bool obstacks;
  bool halt;
  bool abort;
  int exitcode;
  bool help;
  bool print_suppressions;
  /* Each is a path, or empty.  */
  char replay[PATH_MAX];
  char log[PATH_MAX];
  char sarif[PATH_MAX];
  char suppressions[PATH_MAX];
};

/* Holds the defaults until mc_options_start has run.  */
extern MC_HIDDEN struct mc_options mc_options;

/* Read the environment.  A bad setting ends the process with an error.  */
void mc_options_start (void);

#endif
