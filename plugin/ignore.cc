/* Functions that are left unchecked.  */

#include "ignore.h"

#include <fnmatch.h>

#include "langhooks.h"
#include "plugin.h"

#include "settings.h"

namespace memcheck
{

namespace
{

const char attribute[] = "no_memcheck";
const size_t max_file_size = 1 << 20;

struct pattern
{
  bool is_function;
  std::string glob;
};

std::vector<pattern> patterns;

/* `fun' and `src' are what the sanitizers' lists call them.  */
const std::map<std::string, bool> names_function = {
  { "function", true }, { "fun", true }, { "file", false }, { "src", false }
};

std::string
trimmed (const std::string &text)
{
  const char blanks[] = " \t\f\v";
  size_t first = text.find_first_not_of (blanks);
  return first == std::string::npos
             ? ""
             : text.substr (first, text.find_last_not_of (blanks) + 1 - first);
}

bool
read_line (const std::string &line, unsigned number)
{
  if (line.empty () || line[0] == '#')
    return true;
  size_t colon = line.find (':');
  auto kind = names_function.find (trimmed (line.substr (0, colon)));
  std::string glob
      = colon == std::string::npos ? "" : trimmed (line.substr (colon + 1));
  if (kind == names_function.end () || glob.empty ())
    {
      error (
          "%s:%u: expected %<function:PATTERN%> or %<file:PATTERN%>, not %qs",
          settings.ignore, number, line.c_str ());
      return false;
    }
  patterns.push_back ({ kind->second, glob });
  return true;
}

bool
read_file ()
{
  FILE *file = fopen (settings.ignore, "rb");
  std::string text (max_file_size + 1, '\0');
  text.resize (file ? fread (text.data (), 1, text.size (), file) : 0);
  bool is_read = file && !ferror (file);
  if (!is_read)
    error ("cannot read the list of functions to ignore, %qs: %m",
           settings.ignore);
  else if (text.size () > max_file_size)
    error ("%qs is larger than 1 MiB", settings.ignore);
  else if (text.find ('\0') != std::string::npos)
    error ("%qs holds a null byte; save it as UTF-8, not UTF-16",
           settings.ignore);
  if (file)
    fclose (file);
  if (seen_error ())
    return false;

  const char byte_order_mark[] = "\xef\xbb\xbf";
  size_t start = starts_with (text.c_str (), byte_order_mark)
                     ? strlen (byte_order_mark)
                     : 0;
  for (unsigned number = 1; start < text.size (); number++)
    {
      size_t end = MIN (text.find_first_of ("\r\n", start), text.size ());
      if (!read_line (trimmed (text.substr (start, end - start)), number))
        return false;
      start = end + (text.compare (end, 2, "\r\n") == 0 ? 2 : 1);
    }
  return true;
}

/* A pattern matches the whole of PATH, or what follows one of its slashes.  */
bool
matches_path_p (const std::string &glob, const char *path)
{
  while (fnmatch (glob.c_str (), path, 0) != 0)
    {
      path = strchr (path, '/');
      if (!path++)
        return false;
    }
  return true;
}

bool
listed_p (tree fndecl)
{
  const char *file = DECL_SOURCE_FILE (fndecl);
  return std::any_of (
      patterns.begin (), patterns.end (), [&] (const pattern &each) {
        if (!each.is_function)
          return file && matches_path_p (each.glob, file);
        return DECL_NAME (fndecl)
               && fnmatch (each.glob.c_str (),
                           lang_hooks.decl_printable_name (fndecl, 1), 0)
                      == 0;
      });
}

/* Inlined into a checked function, it would write memory out of the sight of
   both the bitmap and the exposure of arguments.  */
void
keep_apart (tree fndecl)
{
  if (!lookup_attribute ("always_inline", DECL_ATTRIBUTES (fndecl)))
    DECL_UNINLINABLE (fndecl) = 1;
}

tree
handle_attribute (tree *node, tree name, tree, int, bool *is_refused)
{
  if (TREE_CODE (*node) != FUNCTION_DECL)
    {
      warning (OPT_Wattributes, "%qE attribute only applies to functions",
               name);
      *is_refused = true;
    }
  return NULL_TREE;
}

void
register_attribute_spec (void *, void *)
{
  static attribute_spec spec = { attribute, 0,     0,     true,
                                 false,     false, false, handle_attribute,
                                 nullptr };
  register_attribute (&spec);
}

/* As an attribute, the list also reaches clones and the link-time compiler. */
void
apply_list (void *event, void *)
{
  tree fndecl = (tree)event;
  if (listed_p (fndecl))
    DECL_ATTRIBUTES (fndecl) = tree_cons (get_identifier (attribute),
                                          NULL_TREE, DECL_ATTRIBUTES (fndecl));
  if (ignored_function_p (fndecl))
    keep_apart (fndecl);
}

}

bool
register_ignored_functions (const char *plugin_name)
{
  register_callback (plugin_name, PLUGIN_ATTRIBUTES, register_attribute_spec,
                     nullptr);
  register_callback (plugin_name, PLUGIN_PRE_GENERICIZE, apply_list, nullptr);
  return !settings.ignore || read_file ();
}

bool
ignored_function_p (tree fndecl)
{
  return lookup_attribute (attribute, DECL_ATTRIBUTES (fndecl));
}

}
