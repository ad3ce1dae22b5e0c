/* Finding the chunk of each origin, as seldom as possible.  */

#ifndef MEMCHECK_LOOKUPS_H
#define MEMCHECK_LOOKUPS_H

#include "instrument/builder.h"

namespace memcheck
{

class lookup_table
{
public:
  /* The id of the chunk of ORIGIN, available at USER.  Users must come in
     dominator order.  A user that can do the look-up itself passes IS_OWN,
     which says whether it must.  */
  tree chunk_id (tree origin, gimple *user, uint32_t channel,
                 bool *is_own = nullptr);

private:
  /* The ids of each origin.  A constant address counts under its object.  */
  std::map<tree, std::vector<std::pair<tree, basic_block>>> m_ids;
};

}

#endif
