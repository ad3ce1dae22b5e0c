/* Reports as SARIF 2.1.0.  The file is whole between any two reports, since
   each result is written over the closing brackets, and brings them along:

       { ... "results": [          { ... "results": [
       ]}]}                        { "ruleId": "leak", ... }
                                   ]}]}

   So nothing is left to do at the end, and forks can share the file.  */

#ifndef MEMCHECK_SARIF_H
#define MEMCHECK_SARIF_H

#include "diagnostic.h"

/* Both do nothing without the option.  The first writes a log with no result,
   or ends the process.  The second runs within mc_exclusively.  */
void mc_sarif_start (void);
void mc_sarif_add (const struct mc_diagnostic *diagnostic);

#endif
