/* The constant data that sites refer to.  Each record is written once, at the
   end of the unit.  Each function gives the record's label.  */

#ifndef MEMCHECK_RECORDS_H
#define MEMCHECK_RECORDS_H

#include "marker.h"

namespace memcheck
{

/* A struct mc_scope.  FILE may be null.  */
std::string scope_record (tree fndecl, const char *file);

/* A struct mc_variable, from the text of a variable_info.  */
std::string variable_record (const std::string &text);

/* A vector of fill bytes.  */
std::string fill_record ();

void write_records (FILE *out);

}

#endif
