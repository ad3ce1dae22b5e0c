/* Adding a pass to GCC's pipeline.  */

#ifndef MEMCHECK_PASS_H
#define MEMCHECK_PASS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Run BODY, which gives TODO_* flags, next to the pass called REFERENCE.  That
   must be a pass that occurs once.  -fdump-tree-all dumps it under NAME.  */
void add_pass (const char *plugin_name, const char *name,
               unsigned (*body) (function *), pass_positioning_ops position,
               const char *reference);

/* The same for a pass over the whole unit, whose BODY is given null.  */
void add_unit_pass (const char *plugin_name, const char *name,
                    unsigned (*body) (function *),
                    pass_positioning_ops position, const char *reference);

}

#endif
