/* Naming and writing the files for Graphviz.  */

#include "shape/pictures.h"

namespace memcheck
{

namespace
{

/* Three of these fit in the name of a file.  */
const size_t longest_word = 64;

/* WORD, with no byte that a shell or a file system might mind.  A checksum
   keeps apart the words that this changes.  */
std::string
safe_word (const char *word)
{
  std::string safe (word, strnlen (word, longest_word));
  for (char &each : safe)
    if (!ISIDNUM (each) && (&each == &safe[0] || !strchr (".-", each)))
      each = '_';
  if (safe == word)
    return safe;
  char sum[sizeof "-12345678"];
  snprintf (sum, sizeof sum, "-%08x", crc32_string (0, word));
  return safe + sum;
}

/* A failure shows when a file is opened there.  */
void
make_folders (const std::string &path)
{
  for (size_t i = 1; i <= path.size (); i++)
    if (i == path.size () || path[i] == '/')
      mkdir (path.substr (0, i).c_str (), 0777);
}

shape_line
source_line (ir_index place, const void *unit)
{
  expanded_location where = expand_location (
      static_cast<const unit_builder *> (unit)->location_of (place));
  if (where.file)
    if (char_span line = source_line_at (where))
      return { line.get_buffer (), line.length () };
  return { "", 0 };
}

}

picture_folder::picture_folder (const unit_builder &unit, const char *path)
    : m_unit (unit), m_path (path)
{
}

template <typename painter>
void
picture_folder::write (const std::string &subject, const char *sort,
                       painter paint)
{
  if (m_has_failed)
    return;
  if (m_uses_of_name.empty ())
    make_folders (m_path);
  std::string name = m_path + "/" + safe_word (lbasename (main_input_filename))
                     + "." + subject + "." + sort;
  if (unsigned uses = ++m_uses_of_name[name]; uses > 1)
    name += "-" + std::to_string (uses);
  name += ".dot";

  FILE *out = fopen (name.c_str (), "w");
  m_has_failed = !out;
  if (out)
    {
      shape_canvas canvas = { out, &m_unit.ir (), source_line, &m_unit };
      paint (&canvas);
      m_has_failed = ferror (out);
      m_has_failed |= fclose (out) != 0;
    }
  if (m_has_failed)
    error_at (
        UNKNOWN_LOCATION,
        "cannot write %qs for %<-fplugin-arg-memcheck-shape-graphs%>: %m",
        name.c_str ());
}

std::string
picture_folder::name_of (ir_index function) const
{
  const ir_unit &ir = m_unit.ir ();
  return safe_word (ir.strings.items[ir.functions.items[function].name]);
}

void
picture_folder::draw (const shape_result &result)
{
  for (ir_index i = 0; i < result.findings.count; i++)
    {
      const shape_finding &each = result.findings.items[i];
      int line = LOCATION_LINE (m_unit.location_of (each.place));
      write (std::to_string (line), each.kind,
             [&] (shape_canvas *on) { shape_draw_witness (on, &each); });
    }

  std::set<ir_index> functions;
  for (ir_index i = 0; i < result.invariants.count; i++)
    functions.insert (result.invariants.items[i].function);
  std::string entry = name_of (result.function);
  for (ir_index each : functions)
    write (each == result.function ? entry : entry + "." + name_of (each),
           "cfg",
           [&] (shape_canvas *on) { shape_draw_flow (on, &result, each); });
}

}
