/* The struct mc_unit of this object file.  */

#include "unit.h"

#include "output.h"

#include "contracts/abi.h"
#include "contracts/monitor.h"
#include "cxx.h"
#include "instrument/globals.h"
#include "padding.h"
#include "records.h"
#include "roots.h"
#include "settings.h"

namespace memcheck
{

namespace
{

struct padded_global
{
  tree decl;
  /* The text of its variable_info.  */
  std::string variable;
};

std::vector<padded_global> globals;
std::vector<tree> functions;
/* Each with its COMDAT group.  */
std::vector<std::pair<tree, std::string>> shared_functions;
bool has_code;

/* Waits until the optimizer has dropped most unused variables.  */
void
pad_globals (void *, void *)
{
  if (flag_wpa)
    return;
  varpool_node *node;
  FOR_EACH_DEFINED_VARIABLE (node)
    {
      tree decl = node->decl;
      if (!owned_global_p (decl) || node->in_other_partition
          || TREE_ASM_WRITTEN (decl) || !monitored_variable_p (decl)
          || !(TREE_ADDRESSABLE (decl) || TREE_PUBLIC (decl)))
        continue;
      if (!DECL_THREAD_LOCAL_P (decl))
        globals.push_back ({ keep (decl), describe_global (decl).text () });
      pad_global (decl);
    }
}

void
write_symbol (tree decl)
{
  assemble_name (asm_out_file,
                 IDENTIFIER_POINTER (DECL_ASSEMBLER_NAME (decl)));
}

/* Priority 1 runs before the program's constructors, and after its
   destructors.  */
void
write_hook (const char *array, const char *function)
{
  fprintf (asm_out_file,
           "\t.text\n.L%s:\tendbr64\n\tleaq .Lmemcheck_unit(%%rip),%%rdi\n"
           "\tjmp *%s@GOTPCREL(%%rip)\n"
           "\t.section .%s.00001,\"aw\"\n\t.balign 8\n\t.quad .L%s\n",
           function, function, array, function);
}

unsigned
write_globals ()
{
  unsigned count = 0;
  fputs (".Lmemcheck_globals:\n", asm_out_file);
  for (const padded_global &each : globals)
    if (TREE_ASM_WRITTEN (each.decl))
      {
        fputs ("\t.quad ", asm_out_file);
        write_symbol (each.decl);
        fprintf (asm_out_file, ",%s\n",
                 variable_record (each.variable).c_str ());
        count++;
      }
  return count;
}

/* A local alias names this definition even if another can preempt it.  */
void
write_function (tree fndecl, size_t number)
{
  fprintf (asm_out_file, "\t.set .Lmf%zu,", number);
  write_symbol (fndecl);
  fprintf (asm_out_file, "\n\t.long .Lmf%zu-.\n", number);
}

void
write_functions ()
{
  fputs (".Lmemcheck_functions:\n", asm_out_file);
  for (size_t i = 0; i < functions.size (); i++)
    write_function (functions[i], i);
}

/* The hook is a COMDAT itself, so that a module runs it once.  */
void
write_shared_hook (const char *array, const char *function)
{
  fprintf (asm_out_file,
           "\t.section .text.%s,\"axG\",@progbits,%s_hook,comdat\n"
           ".L%s:\tendbr64\n"
           "\tleaq __start_" MC_SHARED_SECTION "(%%rip),%%rdi\n"
           "\tleaq __stop_" MC_SHARED_SECTION "(%%rip),%%rsi\n"
           "\tjmp *%s@GOTPCREL(%%rip)\n"
           "\t.section " MC_SHARED_SECTION ",\"aG\",@progbits,%s_hook,comdat\n"
           "\t.section .%s.00001,\"awG\",@%s,%s_hook,comdat\n"
           "\t.balign 8\n\t.quad .L%s\n",
           function, function, function, function, function, array, array,
           function, function);
}

void
write_shared_functions ()
{
  size_t number = functions.size ();
  for (const auto &[fndecl, group] : shared_functions)
    {
      fprintf (asm_out_file,
               "\t.section " MC_SHARED_SECTION
               ",\"aG\",@progbits,%s,comdat\n\t.balign 4\n",
               group.c_str ());
      write_function (fndecl, number++);
    }
  fputs ("\t.hidden __start_" MC_SHARED_SECTION ",__stop_" MC_SHARED_SECTION
         "\n",
         asm_out_file);
  write_shared_hook ("init_array", "__memcheck_add_shared");
  write_shared_hook ("fini_array", "__memcheck_remove_shared");
}

/* An undefined symbol takes its member out of the static runtime.  See
   rt/contracts/loader.c.  */
void
ask_for_loader ()
{
  cgraph_node *node;
  FOR_EACH_FUNCTION (node)
    if (starts_with (symbol_name (node->decl), "__memcheck_integer_"))
      {
        fputs ("\t.globl __memcheck_load_library\n", asm_out_file);
        return;
      }
}

void
write_unit (void *, void *)
{
  if (!asm_out_file || seen_error () || flag_wpa)
    return;
  if (has_code || !globals.empty ())
    {
      fputs ("\t.pushsection .data.rel.ro,\"aw\"\n\t.balign 8\n",
             asm_out_file);
      unsigned global_count = write_globals ();
      fprintf (asm_out_file,
               ".Lmemcheck_unit:\n\t.long %d,%d,%u,%zu\n"
               "\t.quad .Lmemcheck_globals,.Lmemcheck_functions\n",
               MC_ABI_VERSION,
               (settings.uninit ? 0 : MC_UNIT_NO_UNINIT)
                   | (settings.strict ? MC_UNIT_STRICT : 0)
                   | (settings.contracts_only ? MC_UNIT_CONTRACTS_ONLY : 0),
               global_count, functions.size ());
      write_functions ();
      write_hook ("init_array", "__memcheck_add_unit");
      write_hook ("fini_array", "__memcheck_remove_unit");
      if (settings.uninit && !shared_functions.empty ())
        write_shared_functions ();
      fputs ("\t.popsection\n", asm_out_file);
    }
  ask_for_loader ();
  write_records (asm_out_file);
}

}

void
register_unit_table (const char *plugin_name)
{
  register_callback (plugin_name, PLUGIN_ALL_IPA_PASSES_END, pad_globals,
                     nullptr);
  register_callback (plugin_name, PLUGIN_FINISH_UNIT, write_unit, nullptr);
}

void
add_checked_function (tree fndecl)
{
  has_code = true;
  if (!TREE_PUBLIC (fndecl) && !TREE_ADDRESSABLE (fndecl))
    return;
  /* The map has one entry for each granule.  */
  SET_DECL_ALIGN (fndecl,
                  MAX (DECL_ALIGN (fndecl), MC_GRANULE * BITS_PER_UNIT));
  if (tree group = DECL_COMDAT_GROUP (fndecl))
    shared_functions.emplace_back (keep (fndecl), IDENTIFIER_POINTER (group));
  else
    functions.push_back (keep (fndecl));
}

}
