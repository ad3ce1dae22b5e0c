/* Shape analysis: -fplugin-arg-memcheck-shape.

   The pass `memcheck_shape' copies each function into the IR as soon as it is
   in SSA form: before any check is placed, and before any optimization, so
   that -O has no say in the verdict.  Once it has had them all, the analysis
   (gimple-interp/shape/) runs over the copy, and the compiler goes on.  */

#ifndef MEMCHECK_SHAPE_ANALYSIS_H
#define MEMCHECK_SHAPE_ANALYSIS_H

#include "gcc-compat.h"

namespace memcheck
{

/* Call this after the passes of the checks or of the export are added.  */
void register_shape_analysis (const char *plugin_name);

}

#endif
