/* The unset bits of values in registers.

   A shadow is a 64-bit word with a 1 for each unset bit of its value.  Most
   values can never be unset and have none.  For the others it is built only
   when a use or a store asks for it:

       a = p->flags;        sa = LOAD <&p->flags, a>
       b = a | 1;           sb = sa & ~1
       c = b + n;           sc = sb, and every bit above its lowest

   Values that are wider than a word, or have parts, have a bit for each byte
   instead.  */

#ifndef MEMCHECK_SHADOWS_H
#define MEMCHECK_SHADOWS_H

#include "instrument/reference.h"
#include "locals.h"

namespace memcheck
{

/* Whether values of TYPE have a bit of shadow for each of their own.  */
bool narrow_type_p (tree type);

/* The shadow of a value of TYPE that is wholly unset.  */
uint64_t all_unset (tree type);

/* How many bytes hold a value of TYPE: x87's long double has padding.  */
unsigned value_size (tree type);

/* Where the state of a reference's bytes is kept.  */
enum residence
{
  /* Nowhere: they are always set.  */
  UNTRACKED,
  IN_CHUNK,
  /* MC_SITE_DIRECT.  */
  DIRECT
};

residence residence_of (const reference &access, const local_table &locals);

class shadow_table
{
public:
  explicit shadow_table (const local_table &locals);

  bool may_be_unset_p (tree value) const;

  /* The program stops in BB if a bit of NAME is unset.  */
  void note_checked (tree name, basic_block bb);
  bool checked_p (tree name, basic_block bb) const;

  /* Make the load that defines NAME report, as USE at PLACE would, so that
     NAME counts as set.  False if it is not a load that can.  */
  bool check_at_load (tree name, mc_use use, location_t place);
  /* The same for NAME, which is the bits MASK of the value LOADED.  */
  bool check_bits_at_load (tree name, tree loaded, uint64_t mask, mc_use use,
                           location_t place);
  /* After calls of that, find again which names may be unset.  */
  void propagate ();

  /* The shadow of VALUE, for a statement in BB.  With no BB, earlier checks
     of VALUE itself do not count.  */
  tree exact (tree value, basic_block bb);
  /* A word whose lowest 1 is the shadow's.  It is cheaper after a sum.  */
  tree rough (tree value, basic_block bb);

private:
  enum precision
  {
    EXACT,
    ROUGH
  };

  using work_list = std::vector<std::pair<tree, precision>>;

  tree shadow (tree value, basic_block bb, precision wanted);
  tree known_shadow (tree value, basic_block bb, precision wanted) const;
  void build (tree name, precision wanted);
  void build_operation (tree name, precision wanted, work_list &work);
  tree build_load (gassign *stmt);
  bool source_p (tree name) const;

  const local_table &m_locals;
  /* By SSA version.  */
  std::vector<bool> m_may_be_unset;
  std::vector<bool> m_checked_at_load;
  std::vector<tree> m_shadows[2];
  std::multimap<tree, basic_block> m_checked;
  struct unfinished_phi
  {
    gphi *phi;
    gphi *twin;
    precision wanted;
  };
  std::vector<unfinished_phi> m_unfinished;
};

}

#endif
