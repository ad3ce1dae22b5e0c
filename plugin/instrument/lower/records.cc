/* The constant data that sites refer to.  */

#include "records.h"

#include "file-prefix-map.h"
#include "langhooks.h"
#include "output.h"

namespace memcheck
{

namespace
{

/* Gives equal keys one label.  */
template <typename key> class label_table
{
public:
  explicit label_table (const char *prefix) : m_prefix (prefix) {}

  const std::string &
  label (const key &k)
  {
    std::string &result = m_labels[k];
    if (result.empty ())
      result = m_prefix + std::to_string (m_labels.size ());
    return result;
  }

  const std::map<key, std::string> &
  all () const
  {
    return m_labels;
  }

private:
  const char *m_prefix;
  std::map<key, std::string> m_labels;
};

label_table<std::string> strings (".Lmt");
label_table<std::pair<std::string, std::string>> scopes (".Lms");
/* The number is 0 for a record that is shared.  */
label_table<std::pair<std::string, size_t>> variables (".Lmv");
label_table<uint64_t> constants (".Lmw");

/* An mc_relative.  */
std::string
refer_to (const std::string &text)
{
  return text.empty () ? "0" : strings.label (text) + "-.";
}

}

std::string
scope_record (tree fndecl, const char *file)
{
  const char *name
      = DECL_NAME (fndecl) ? lang_hooks.decl_printable_name (fndecl, 1) : "";
  return scopes.label ({ name, file ? remap_macro_filename (file) : "" });
}

std::string
variable_record (const std::string &text)
{
  return variables.label ({ text, 0 });
}

std::string
unique_variable_record (const std::string &text)
{
  return variables.label ({ text, variables.all ().size () + 1 });
}

std::string
constant_record (uint64_t word)
{
  return constants.label (word);
}

void
write_records (FILE *out)
{
  const int vector_size = 16;
  fprintf (out, "\t.pushsection .rodata\n\t.balign %d\n", vector_size);
  for (const auto &[word, label] : constants.all ())
    fprintf (out, "%s:\t.quad %" PRIu64 ",%" PRIu64 "\n", label.c_str (), word,
             word);
  for (const auto &[key, label] : variables.all ())
    {
      variable_info info = variable_info::parse (key.first.c_str ());
      fprintf (out,
               "%s:\t.quad %" PRIu64 "\n\t.long %s,%s,%u\n"
               "\t.value %u\n\t.byte %u,%u\n",
               label.c_str (), info.size, refer_to (info.name).c_str (),
               refer_to (remap_macro_filename (info.file.c_str ())).c_str (),
               info.line, MIN (info.column, UINT16_MAX), info.kind,
               info.alignment_log2);
    }
  for (const auto &[names, label] : scopes.all ())
    fprintf (out, "%s:\t.long %s,%s\n", label.c_str (),
             refer_to (names.first).c_str (),
             refer_to (names.second).c_str ());

  fputs ("\t.section .rodata.str1.1,\"aMS\",@progbits,1\n", out);
  for (const auto &[text, label] : strings.all ())
    {
      fprintf (out, "%s:\t.string ", label.c_str ());
      output_quoted_string (out, text.c_str ());
      fputc ('\n', out);
    }
  fputs ("\t.popsection\n", out);
}

}
