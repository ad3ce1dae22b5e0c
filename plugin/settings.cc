/* The plugin's arguments.  */

#include "settings.h"

#include "spellcheck.h"

namespace memcheck
{

plugin_settings settings;

namespace
{

struct argument
{
  const char *name;
  bool plugin_settings::*field;
  bool value;
};

const argument arguments[] = {
  { "contracts-only", &plugin_settings::contracts_only, true },
  { "interpret", &plugin_settings::interpret, true },
  { "no-contracts", &plugin_settings::contracts, false },
  { "no-uninit", &plugin_settings::uninit, false },
  { "shape", &plugin_settings::shape, true },
  { "strict", &plugin_settings::strict, true },
};

struct text_argument
{
  const char *name;
  const char *plugin_settings::*field;
};

const text_argument text_arguments[] = {
  { "dump", &plugin_settings::dump },
  { "ignore", &plugin_settings::ignore },
  { "namesakes", &plugin_settings::namesakes },
  { "shape-graphs", &plugin_settings::shape_graphs },
};

bool
read_argument (const plugin_argument &given)
{
  auto_vec<const char *> names;
  for (const text_argument &known : text_arguments)
    {
      names.safe_push (known.name);
      if (strcmp (given.key, known.name) != 0)
        continue;
      if (!given.value || !*given.value)
        {
          error ("%<-fplugin-arg-memcheck-%s%> needs a value after %<=%>",
                 given.key);
          return false;
        }
      settings.*known.field = given.value;
      return true;
    }

  for (const argument &known : arguments)
    {
      names.safe_push (known.name);
      if (strcmp (known.name, given.key) != 0)
        continue;
      if (given.value)
        {
          error ("%<-fplugin-arg-memcheck-%s%> takes no value, but has %qs",
                 given.key, given.value);
          return false;
        }
      settings.*known.field = known.value;
      return true;
    }

  const char *nearest = *std::min_element (
      names.begin (), names.end (), [&] (const char *a, const char *b) {
        return get_edit_distance (given.key, a)
               < get_edit_distance (given.key, b);
      });
  error ("unknown option %<-fplugin-arg-memcheck-%s%>; did you mean "
         "%<-fplugin-arg-memcheck-%s%>?",
         given.key, nearest);
  return false;
}

}

bool
read_settings (const plugin_name_args *plugin)
{
  bool valid = true;
  for (int i = 0; i < plugin->argc; i++)
    valid &= read_argument (plugin->argv[i]);
  settings.shape |= settings.shape_graphs != nullptr;
  return valid;
}

}
