/* Choices in a run that is no search.  Each gives 0, unless there is

       MEMCHECK_OPTIONS=replay=list.counterexample

   which gives the values of its steps, and fails the allocations that failed.
   A step holds 64 bits: a double for any floating type, and otherwise a signed
   integer, which is converted.  */

#ifndef MEMCHECK_CHOICES_H
#define MEMCHECK_CHOICES_H

#include <errno.h>
#include <stdbool.h>

#include "abi.h"
#include "compiler.h"

/* Whether TYPE, from nondet.def, is a floating one.  */
#define MC_IS_REAL(type) \
  _Generic((type)0, float \
           : true, double \
           : true, long double \
           : true, default \
           : false)

/* After the options are read.  */
void mc_choices_start (void);

/* If not null, says whether the program's next allocation is to fail.  */
extern MC_HIDDEN bool (*mc_allocation_chooser) (void);

/* Before an allocation changes anything.  SITE is null in unchecked code.  */
static inline bool
mc_allocation_fails (const struct mc_site *site)
{
  if (!MC_UNLIKELY (mc_allocation_chooser) || !site
      || !mc_allocation_chooser ())
    return false;
  errno = ENOMEM;
  return true;
}

#endif
