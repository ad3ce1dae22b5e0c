/* The constant data that sites refer to.  Each record is written once, at the
   end of the unit.  Each function gives the record's label.  */

#ifndef MEMCHECK_RECORDS_H
#define MEMCHECK_RECORDS_H

#include "instrument/marker.h"

namespace memcheck
{

/* A struct mc_scope.  FILE may be null.  */
std::string scope_record (tree fndecl, const char *file);

/* A struct mc_variable, from the text of a variable_info.  */
std::string variable_record (const std::string &text);

/* The same, shared with no other use.  It tells one entry of a local from
   another, as of two inlined copies.  */
std::string unique_variable_record (const std::string &text);

/* An aligned vector that holds WORD twice.  */
std::string constant_record (uint64_t word);

void write_records (FILE *out);

}

#endif
