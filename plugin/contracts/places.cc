/* The graph of places, as disjoint sets.  */

#include "contracts/places.h"

namespace memcheck
{

place_graph::place
place_graph::add ()
{
  place added = m_nodes.size ();
  m_nodes.push_back ({ added, none, false, {} });
  return added;
}

place_graph::place
place_graph::leader (place which)
{
  while (m_nodes[which].leader != which)
    which = m_nodes[which].leader = m_nodes[m_nodes[which].leader].leader;
  return which;
}

place_graph::place
place_graph::target (place pointer)
{
  pointer = leader (pointer);
  if (m_nodes[pointer].target == none)
    {
      place added = add ();
      m_nodes[pointer].target = added;
    }
  return m_nodes[pointer].target;
}

void
place_graph::unite (place left, place right)
{
  while (left != none && right != none
         && (left = leader (left)) != (right = leader (right)))
    {
      /* The lower one leads, so OUTSIDE always does.  */
      node &kept = m_nodes[MIN (left, right)];
      node &merged = m_nodes[MAX (left, right)];
      merged.leader = kept.leader;
      if (kept.sources.size () < merged.sources.size ())
        kept.sources.swap (merged.sources);
      kept.sources.insert (kept.sources.end (), merged.sources.begin (),
                           merged.sources.end ());
      merged.sources = {};
      left = kept.target;
      right = merged.target;
      if (kept.target == none)
        kept.target = merged.target;
    }
}

void
place_graph::add_source (place to, place from)
{
  m_nodes[leader (to)].sources.push_back (from);
}

void
place_graph::propagate ()
{
  for (std::vector<place> work = { outside }; !work.empty ();)
    {
      const node &marked = m_nodes[work.back ()];
      work.pop_back ();
      for (place source : marked.sources)
        if (!marked_p (source))
          {
            m_nodes[leader (source)].is_marked = true;
            work.push_back (leader (source));
          }
    }
}

bool
place_graph::marked_p (place which)
{
  return m_nodes[leader (which)].is_marked;
}

}
