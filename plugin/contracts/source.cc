/* How annotations reach the parser.  */

#include "source.h"

#include "c-family/c-pragma.h"

#include "acsl/acsl.h"
#include "instrument/place/front-end.h"

MEMCHECK_WEAK (parse_in);
MEMCHECK_WEAK (pch_file);
MEMCHECK_WEAK (c_register_pragma);
MEMCHECK_WEAK (cpp_get_buffer);
MEMCHECK_WEAK (cpp_get_callbacks);
MEMCHECK_WEAK (cpp_get_options);
MEMCHECK_WEAK (cpp_get_token_with_location);
MEMCHECK_WEAK (cpp_interpret_string_notranslate);
MEMCHECK_WEAK (_cpp_backup_tokens);

namespace memcheck
{

namespace
{

/* The start of libcpp's private struct cpp_buffer.  */
struct buffer_head
{
  const char *cur, *line_base, *next_line, *buf, *rlimit;
};

/* The last location of each source_lines, and its first.  */
std::map<location_t, location_t> annotation_locations;
void (*annotation_handler) (const annotation &);
void (*next_file_change) (cpp_reader *, const line_map_ordinary *);

void
warn_misplaced (void *, unsigned line, unsigned column, const char *message)
{
  warning_at (source_lines (line, 1, column).at (line, column), 0, "%s",
              message);
}

buffer_head *
current_buffer ()
{
  auto *head = reinterpret_cast<buffer_head *> (cpp_get_buffer (parse_in));
  if (head
      && (!head->buf || head->next_line < head->buf || head->rlimit < head->buf
          || (*head->rlimit != '\n' && *head->rlimit != '\r')))
    fatal_error (UNKNOWN_LOCATION,
                 "memcheck cannot read annotations with this release of GCC; "
                 "use %<-fplugin-arg-memcheck-no-contracts%>");
  return head;
}

void
rewrite_buffer ()
{
  buffer_head *head = current_buffer ();
  /* A line marker enters a file too, in the middle of a buffer.  */
  if (!head || head->next_line != head->buf)
    return;
  size_t length;
  if (char *text = acsl_rewrite (head->buf, head->rlimit - head->buf, &length,
                                 warn_misplaced, nullptr))
    {
      head->next_line = head->buf = text;
      head->rlimit = text + length;
    }
}

void
change_file (cpp_reader *reader, const line_map_ordinary *map)
{
  bool enters = map && map->reason == LC_ENTER;
  next_file_change (reader, map);
  if (enters)
    rewrite_buffer ();
}

/* No macro is expanded in such a file, so a comment stays a comment.  */
void
warn_of_kept_comments ()
{
  buffer_head *head = current_buffer ();
  if (!head || head->next_line >= head->rlimit)
    return;
  size_t length;
  char *text = acsl_rewrite (
      head->next_line, head->rlimit - head->next_line, &length,
      [] (void *, unsigned, unsigned, const char *) {}, nullptr);
  if (text)
    warning_at (UNKNOWN_LOCATION, 0,
                "annotations are not checked in a file that was preprocessed "
                "without memcheck");
  free (text);
}

/* pragma_lex would join the two strings, and change their character set.  */
const cpp_token *
next_token (cpp_ttype wanted, location_t *place)
{
  const cpp_token *token;
  do
    token = cpp_get_token_with_location (parse_in, place);
  while (token->type == CPP_PADDING);
  if (token->type == wanted)
    return token;
  _cpp_backup_tokens (parse_in, 1);
  return nullptr;
}

bool
read_number (unsigned &number, location_t *place)
{
  const cpp_token *token = next_token (CPP_NUMBER, place);
  if (token)
    number = strtoul ((const char *)token->val.str.text, nullptr, 10);
  return token;
}

bool
read_string (std::string &text, location_t *place)
{
  const cpp_token *token = next_token (CPP_STRING, place);
  cpp_string value;
  if (!token
      || !cpp_interpret_string_notranslate (parse_in, &token->val.str, 1,
                                            &value, CPP_STRING))
    return false;
  text = (const char *)value.text;
  free (const_cast<unsigned char *> (value.text));
  return true;
}

void
handle_pragma (cpp_reader *)
{
  unsigned line, column;
  std::string raw, expanded;
  location_t place;
  if (!read_number (line, &place) || !read_number (column, &place)
      || !read_string (raw, &place) || !read_string (expanded, &place))
    {
      warning_at (place, OPT_Wpragmas, "malformed %<#pragma memcheck acsl%>");
      return;
    }
  if (!annotation_handler)
    return;

  /* Unlike the operand, this obeys #line.  */
  line = LOCATION_LINE (place);
  unsigned count = 1, width = column, widest = column;
  for (const char *p = raw.c_str (); *p; p++)
    {
      bool ends_line = *p == '\n' || (*p == '\r' && p[1] != '\n');
      count += ends_line;
      width = ends_line ? 1 : width + 1;
      widest = MAX (widest, width);
    }
  source_lines lines (line, count, widest);
  if (pch_file)
    warning_at (lines.at (line, column), 0,
                "annotation is not checked in a precompiled header");
  else
    annotation_handler (*new annotation{ line, column, raw, expanded, lines });
}

}

/* This does what a #line would, and then what a second would to undo it.  */
source_lines::source_lines (unsigned first, unsigned count, unsigned columns)
    : m_first (first),
      m_columns (MIN (columns, LINE_MAP_MAX_COLUMN_NUMBER / 2))
{
  const line_map_ordinary *map = LINEMAPS_LAST_ORDINARY_MAP (line_table);
  const char *file = ORDINARY_MAP_FILE_NAME (map);
  unsigned system = ORDINARY_MAP_IN_SYSTEM_HEADER_P (map);
  linenum_type resumed = SOURCE_LINE (map, line_table->highest_line);

  linemap_add (line_table, LC_RENAME_VERBATIM, system, file, first);
  for (unsigned i = 0; i < count; i++)
    {
      m_starts.push_back (
          linemap_line_start (line_table, first + i, m_columns + 1));
      linemap_position_for_column (line_table, m_columns);
    }
  annotation_locations[line_table->highest_location] = m_starts.front ();
  linemap_add (line_table, LC_RENAME_VERBATIM, system, file, resumed);
  linemap_line_start (line_table, resumed, m_columns + 1);
}

location_t
source_lines::at (unsigned line, unsigned column) const
{
  location_t start = m_starts[MIN (line - m_first, m_starts.size () - 1)];
  return linemap_position_for_loc_and_offset (line_table, start,
                                              MIN (column, m_columns));
}

void
read_annotations (void (*handler) (const annotation &))
{
  annotation_handler = handler;
  c_register_pragma ("memcheck", "acsl", handle_pragma);

  const cpp_options *options = cpp_get_options (parse_in);
  if (!handler || options->lang == CLK_ASM || options->traditional)
    return;
  if (options->preprocessed)
    return warn_of_kept_comments ();

  for (const char *const *macro = acsl_macros; *macro; macro++)
    predefine_macro (*macro);
  cpp_callbacks *callbacks = cpp_get_callbacks (parse_in);
  next_file_change = callbacks->file_change;
  callbacks->file_change = change_file;
  /* The main file has been entered already.  */
  rewrite_buffer ();
}

bool
annotation_code_p (const gimple *stmt)
{
  if (annotation_locations.empty ())
    return false;
  location_t place = get_pure_location (gimple_location (stmt));
  auto found = annotation_locations.lower_bound (place);
  return found != annotation_locations.end () && found->second <= place;
}

bool
guarded_load_p (const gimple *stmt)
{
  return annotation_code_p (stmt) && gimple_assign_single_p (stmt)
         && TREE_CODE (gimple_assign_rhs1 (stmt)) == MEM_REF
         && TREE_CODE (TREE_OPERAND (gimple_assign_rhs1 (stmt), 0))
                == SSA_NAME;
}

}
