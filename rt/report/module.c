/* Modules, by the dynamic linker's list.  */

#include "module.h"

#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *
executable_path (void)
{
  static char path[PATH_MAX];
  if (path[0] || readlink ("/proc/self/exe", path, sizeof path - 1) > 0)
    return path;
  const char *name = (const char *)getauxval (AT_EXECFN);
  return name ? name : "";
}

/* The START of the module at DATA holds the address to look for.  */
static int
match_module (struct dl_phdr_info *info, size_t size, void *data)
{
  (void)size;
  struct mc_module *module = data;
  for (unsigned i = 0; i < info->dlpi_phnum; i++)
    {
      const Elf64_Phdr *segment = &info->dlpi_phdr[i];
      uintptr_t start = info->dlpi_addr + segment->p_vaddr;
      if (segment->p_type != PT_LOAD
          || module->start - start >= segment->p_memsz)
        continue;
      bool is_executable = !info->dlpi_name[0];
      *module = (struct mc_module){
        .path = is_executable ? executable_path () : info->dlpi_name,
        .base = info->dlpi_addr,
        .start = start,
        .end = start + segment->p_memsz,
        .is_code = segment->p_flags & PF_X,
        .is_executable = is_executable,
        .generation = info->dlpi_adds + info->dlpi_subs,
      };
      return 1;
    }
  return 0;
}

bool
mc_module_find (struct mc_module *module, uintptr_t address)
{
  *module = (struct mc_module){ .start = address };
  return dl_iterate_phdr (match_module, module);
}

/* A search for the directory that a relative name was compiled in.
   libbacktrace does not tell it, but it is among DWARF's strings.  */
struct search
{
  const char *file;
  char *path;
  struct stat status;
  /* How many different files were found.  */
  unsigned found;
};

static void
try_directory (struct search *search, const char *directory)
{
  char path[PATH_MAX];
  struct stat status;
  int length = snprintf (path, sizeof path, "%s/%s", directory, search->file);
  if (length >= PATH_MAX || stat (path, &status) != 0
      || (search->found && status.st_dev == search->status.st_dev
          && status.st_ino == search->status.st_ino))
    return;
  search->found++;
  search->status = status;
  memcpy (search->path, path, (size_t)length + 1);
}

/* Whether SECTION lies in IMAGE, and is a plain table of strings.  */
static bool
holds_strings (const Elf64_Shdr *section, const char *image, size_t size)
{
  return !(section->sh_flags & SHF_COMPRESSED) && section->sh_size
         && section->sh_offset <= size
         && section->sh_size <= size - section->sh_offset
         && !image[section->sh_offset + section->sh_size - 1];
}

static void
search_image (struct search *search, const char *image, size_t size)
{
  const Elf64_Ehdr *header = (const Elf64_Ehdr *)image;
  if (size < sizeof *header || header->e_shoff > size
      || header->e_shnum > (size - header->e_shoff) / sizeof (Elf64_Shdr)
      || header->e_shstrndx >= header->e_shnum)
    return;
  const Elf64_Shdr *sections = (const Elf64_Shdr *)(image + header->e_shoff);
  const Elf64_Shdr *names = &sections[header->e_shstrndx];
  if (!holds_strings (names, image, size))
    return;

  for (unsigned i = 0; i < header->e_shnum; i++)
    {
      const Elf64_Shdr *section = &sections[i];
      if (section->sh_name >= names->sh_size)
        continue;
      const char *name = image + names->sh_offset + section->sh_name;
      if ((strcmp (name, ".debug_line_str") != 0
           && strcmp (name, ".debug_str") != 0)
          || !holds_strings (section, image, size))
        continue;
      const char *text = image + section->sh_offset;
      for (const char *end = text + section->sh_size; text < end;
           text += strlen (text) + 1)
        if (text[0] == '/')
          try_directory (search, text);
    }
}

static void
search_module (struct search *search, const char *module_path, size_t size)
{
  int descriptor = open (module_path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return;
  void *image = mmap (NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  close (descriptor);
  if (image == MAP_FAILED)
    return;
  search_image (search, image, size);
  munmap (image, size);
}

static bool
is_later (struct timespec left, struct timespec right)
{
  return left.tv_sec != right.tv_sec ? left.tv_sec > right.tv_sec
                                     : left.tv_nsec > right.tv_nsec;
}

bool
mc_module_find_source (char *path, const char *file, const char *module_path)
{
  struct stat module;
  if (stat (module_path, &module) != 0)
    return false;

  struct search search = { .file = file, .path = path };
  if (file[0] != '/')
    search_module (&search, module_path, (size_t)module.st_size);
  if (search.found != 1
      && (snprintf (path, PATH_MAX, "%s", file) >= PATH_MAX
          || stat (path, &search.status) != 0))
    return false;
  return !is_later (search.status.st_mtim, module.st_mtim);
}
