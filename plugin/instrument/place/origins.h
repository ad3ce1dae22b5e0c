/* Where each pointer came from: Bothner's P$chunk, found at compile time.

       q_1 = s->buffer;              origin q_1, a loaded pointer
       p_2 = PHI <q_1, p_3>          origin q_1
       p_3 = p_2 + 1;                origin q_1

   Only an origin has its chunk looked up.  Where pointers of different origins
   meet in a PHI, a second PHI selects among the origins.  */

#ifndef MEMCHECK_ORIGINS_H
#define MEMCHECK_ORIGINS_H

#include "instrument/builder.h"

namespace memcheck
{

/* An array member that a pointer came from.  */
struct member_origin
{
  tree ref = NULL_TREE;
  /* Where the address was taken.  Null if it is a constant.  */
  gimple *stmt = nullptr;
};

class origin_table
{
public:
  explicit origin_table (function *fun);

  /* A value that is available wherever POINTER is.  */
  tree origin (tree pointer);

  /* Whether POINTER may differ from its origin.  */
  bool moved_p (tree pointer) const;

  /* Whether POINTER may have left its block.  A member's address has not.  */
  bool may_be_outside_p (tree pointer) const;

  /* Sets the channel of CHECK, and its flags about the origin.  */
  void describe (tree pointer, marker &check) const;

private:
  enum trait : unsigned char
  {
    MOVED = 1,
    MAY_BE_OUTSIDE = 2,
    FROM_INTEGER = 4,
    /* A PHI whose arguments have different origins.  */
    MERGED = 8
  };

  tree root (tree pointer) const;
  unsigned char traits (tree pointer) const;
  bool visit_assignment (gassign *stmt);
  bool visit_phi (gphi *phi);
  bool set (tree name, tree root, unsigned char traits);
  tree materialize (tree root);

  /* By SSA version.  A null root has not been reached yet.  */
  std::vector<tree> m_roots;
  std::vector<unsigned char> m_traits;
  std::map<tree, tree> m_materialized;
  std::vector<std::pair<gphi *, gphi *>> m_unfinished;
};

/* The member that POINTER came from on every path, if there is one.  */
member_origin member_of (tree pointer);
tree member_address (const member_origin &member);

/* Channels: see struct mc_site.  */
uint32_t memory_channel (tree ref);
uint32_t call_channel (tree fndecl, unsigned position);

/* Whether OFFSET is the distance between two pointers.  Adding that may carry
   a pointer to another block on purpose, as after realloc.  */
bool distance_p (tree offset, int depth = 0);

/* Whether the ADDR_EXPR ADDRESS lies within what its base's type covers.  */
bool within_type_p (tree address);

}

#endif
