/* The results of shape analysis, as GCC's diagnostics.

       a.c:9:12: warning: ... [memcheck:use-after-free]      with its path
       a.c:4:1: note: ... [memcheck-shape:proved]
       a.c:7:3: note: ... [memcheck-shape:unknown]  */

#ifndef MEMCHECK_SHAPE_VERDICTS_H
#define MEMCHECK_SHAPE_VERDICTS_H

#include "export/ir-headers.h"

namespace memcheck
{
extern "C"
{
#include "shape/dot.h"
#include "shape/shape.h"
}
}

#include "export/unit-builder.h"

namespace memcheck
{

void give_verdict (const unit_builder &unit, const shape_result &result);

/* Say that no function will be analyzed.  */
void give_up_on_unit (const std::string &reason);

}

#endif
