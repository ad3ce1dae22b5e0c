/* Loading GMP.  */

#include "contracts/gmp-library.h"

#include <dlfcn.h>
#include <pthread.h>

#include "report/report.h"

/* Only the functions of integer.c come here, and their callers ask for it.  */
#pragma weak __memcheck_load_library

/* The name of every release since 5.0.  */
const char *mc_gmp_file = "libgmp.so.10";

static struct mc_gmp functions;

static void *
require (void *found)
{
  if (!found)
    mc_fatal ("an annotation needs integers of more than 127 bits, and GMP "
              "cannot be loaded (on Debian and Ubuntu, install libgmp10): %s",
              dlerror ());
  return found;
}

static void
load (void)
{
  void *library = require (__memcheck_load_library (mc_gmp_file));
#define FIND(name) functions.name = require (dlsym (library, "__gmpz_" #name));
  MC_GMP_FUNCTIONS (FIND)
}

const struct mc_gmp *
mc_gmp (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, load);
  return &functions;
}
