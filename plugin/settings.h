/* The plugin's arguments: -fplugin-arg-memcheck-NAME.  */

#ifndef MEMCHECK_SETTINGS_H
#define MEMCHECK_SETTINGS_H

#include "gcc-compat.h"

namespace memcheck
{

struct plugin_settings
{
  bool uninit = true;
  bool strict = false;
  bool contracts = true;
  bool contracts_only = false;
  bool interpret = false;
  bool shape = false;
  /* The file that lists functions to leave unchecked.  */
  const char *ignore = nullptr;
  /* The folder for pictures.  It implies SHAPE.  */
  const char *shape_graphs = nullptr;
  /* What follows -fdump- in an option for one of the plugin's passes.  */
  const char *dump = nullptr;
  /* See export/namesakes.h.  */
  const char *namesakes = nullptr;
};

extern plugin_settings settings;

/* False after an error has been given.  */
bool read_settings (const plugin_name_args *plugin);

}

#endif
