/* Trees that the plugin keeps from one pass to the next.  */

#include "roots.h"

namespace memcheck
{

namespace
{

std::vector<tree> kept;

void
mark_kept (void *, void *)
{
  for (tree t : kept)
    gt_ggc_mx_tree_node (t);
}

}

void
register_roots (const char *plugin_name)
{
  register_callback (plugin_name, PLUGIN_GGC_MARKING, mark_kept, nullptr);
}

tree
keep (tree t)
{
  kept.push_back (t);
  return t;
}

}
