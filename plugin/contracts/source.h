/* How annotations reach the parser, and where they stand in the source.

   The preprocessor drops comments.  So when it enters a file that has an
   annotation, it is given a copy to read instead, in which

       //@ assert n < LIMIT;

   expands to a pragma that holds this text, and also `assert n < 10;'.  The C
   parser runs the pragma's handler in source order, in the right scope.  */

#ifndef MEMCHECK_CONTRACTS_SOURCE_H
#define MEMCHECK_CONTRACTS_SOURCE_H

#include "gcc-compat.h"

/* For a symbol of the C front end, which the other compilers lack.  */
#define MEMCHECK_WEAK(name) extern decltype (name) name __attribute__ ((weak))

namespace memcheck
{

/* Consecutive lines of the file that is being read, with locations of their
   own: the preprocessor makes none for the inside of a comment.  */
class source_lines
{
public:
  source_lines (unsigned first, unsigned count, unsigned columns);

  location_t at (unsigned line, unsigned column) const;

private:
  unsigned m_first, m_columns;
  std::vector<location_t> m_starts;
};

struct annotation
{
  unsigned line, column;
  std::string raw, expanded;
  source_lines lines;
};

/* Call HANDLER for each annotation, or for none if it is null.  This is for
   PLUGIN_PRAGMAS.  Annotations last until the compiler ends.  */
void read_annotations (void (*handler) (const annotation &));

/* Whether STMT was made for an annotation, and whether it is a load that the
   annotation has guarded.  That may read a snapshot, which has no chunk.  */
bool annotation_code_p (const gimple *stmt);
bool guarded_load_p (const gimple *stmt);

}

#endif
