/* The plugin's entry point.  */

#include "gcc-compat.h"

#include "context.h"
#include "plugin-version.h"

#include "contracts/contracts.h"
#include "contracts/stores.h"
#include "export/export.h"
#include "ignore.h"
#include "instrument/instrument.h"
#include "roots.h"
#include "settings.h"
#include "shape/analysis.h"

#pragma GCC visibility push(default)

int plugin_is_GPL_compatible;

int
plugin_init (plugin_name_args *plugin, plugin_gcc_version *version)
{
  if (!plugin_default_version_check (version, &gcc_version))
    {
      error ("memcheck was built for GCC %s, but this is GCC %s; run its "
             "%<configure%> script with %<CC%> and %<CXX%> set to this "
             "compiler, and install it again",
             gcc_version.basever, version->basever);
      return 1;
    }
  if (!memcheck::read_settings (plugin)
      || !memcheck::register_ignored_functions (plugin->base_name))
    return 1;

  memcheck::register_roots (plugin->base_name);
  memcheck::register_store_hooks (plugin->base_name);
  if (memcheck::settings.interpret)
    memcheck::register_export (plugin->base_name);
  else
    memcheck::register_instrumentation (plugin->base_name);
  if (memcheck::settings.shape)
    memcheck::register_shape_analysis (plugin->base_name);
  memcheck::register_contracts (plugin->base_name);
  /* GCC has read its own -fdump- options before the passes were added.  */
  if (memcheck::settings.dump)
    g->get_dumps ()->dump_switch_p (memcheck::settings.dump);
  return 0;
}

#pragma GCC visibility pop
