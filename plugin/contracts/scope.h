/* What the ACSL front end is told of C's names and types.  Its handles are
   trees.  An annotation is parsed where it stands, and its parts are typed
   when their function is complete:

       for (const part &each : parse_annotation (text))
         clauses = type_part (each, site);  */

#ifndef MEMCHECK_CONTRACTS_SCOPE_H
#define MEMCHECK_CONTRACTS_SCOPE_H

#include "source.h"

#include "acsl/acsl.h"

namespace memcheck
{

struct part
{
  const annotation *source;
  acsl_part *syntax;

  location_t
  place (const acsl_span &span) const
  {
    return source->lines.at (span.line, span.column);
  }
};

/* What a part can name that was not in scope where it stands.  */
struct part_site
{
  struct name
  {
    tree identifier, type, variable;
    acsl_name_kind kind;
  };

  std::vector<name> names;
  tree result = NULL_TREE;
  acsl_behavior *behaviors = nullptr;
};

std::vector<part> parse_annotation (const annotation &source);

/* Adds a contract's behaviors to SITE.  */
acsl_clause *type_part (const part &typed, part_site &site);

const char *text_of (const acsl_span &span);

/* Whether an annotation outside functions may name something static.  */
bool annotations_name_statics_p ();

}

#endif
