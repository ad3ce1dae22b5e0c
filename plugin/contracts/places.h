/* Places of memory, what they may point to, and where their bytes come from.

   A place stands for some variables and blocks, and points to one other place.
   As in Steensgaard's analysis, two that one pointer may point to become one:

       p = &a;  p = &b;       A and B are one place, the target of P
       x = y;                 X and Y have one target, and Y is a source of X
 */

#ifndef MEMCHECK_CONTRACTS_PLACES_H
#define MEMCHECK_CONTRACTS_PLACES_H

#include "gcc-compat.h"

namespace memcheck
{

class place_graph
{
public:
  using place = unsigned;

  /* All that other units can reach.  It is its own target.  */
  static constexpr place outside = 0;

  place_graph () : m_nodes{ { outside, outside, true, {} } } {}

  place add ();
  place target (place pointer);
  void unite (place left, place right);
  void add_source (place to, place from);

  /* Mark OUTSIDE, and the sources of each marked place.  Nothing is added
     after this.  */
  void propagate ();
  bool marked_p (place which);

private:
  static constexpr place none = -1;

  struct node
  {
    /* The rest is valid where this is the node itself.  */
    place leader;
    place target;
    bool is_marked;
    std::vector<place> sources;
  };

  place leader (place which);

  std::vector<node> m_nodes;
};

}

#endif
