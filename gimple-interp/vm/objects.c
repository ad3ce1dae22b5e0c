/* Reading object files and archives.  */

#include "objects.h"

#include <ar.h>
#include <ctype.h>
#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host.h"
#include "ir/format.h"

#define THIN_ARCHIVE_MAGIC "!<thin>\n"

struct vm_file
vm_file_open (const char *path)
{
  struct stat status;
  int descriptor = open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0 || fstat (descriptor, &status) != 0)
    vm_fail ("cannot read '%s': %s", path, strerror (errno));
  if (!S_ISREG (status.st_mode))
    vm_fail ("cannot read '%s': it is not a regular file", path);
  struct vm_file file = { path, (const uint8_t *)"", (size_t)status.st_size };
  if (file.size)
    file.bytes = mmap (NULL, file.size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  if (file.bytes == MAP_FAILED)
    vm_fail ("cannot read '%s': %s", path, strerror (errno));
  close (descriptor);
  return file;
}

void
vm_file_close (const struct vm_file *file)
{
  if (file->size)
    munmap ((void *)file->bytes, file->size);
}

static const uint8_t *
part_of (const struct vm_file *file, uint64_t offset, uint64_t size)
{
  if (offset > file->size || size > file->size - offset)
    vm_fail ("'%s' is damaged: a part of it lies past its end", file->name);
  return file->bytes + offset;
}

static bool
starts_with (const struct vm_file *file, const char *magic)
{
  return file->size >= strlen (magic)
         && memcmp (file->bytes, magic, strlen (magic)) == 0;
}

/* Members of archives are not aligned, so headers are copied.  */
static Elf64_Ehdr
file_header (const struct vm_file *file)
{
  Elf64_Ehdr header;
  memcpy (&header, part_of (file, 0, sizeof header), sizeof header);
  if (header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != EM_X86_64)
    vm_fail ("'%s' is not for x86-64", file->name);
  return header;
}

static Elf64_Shdr
section_header (const struct vm_file *file, const Elf64_Ehdr *header,
                uint64_t index)
{
  Elf64_Shdr section;
  memcpy (
      &section,
      part_of (file, header->e_shoff + index * sizeof section, sizeof section),
      sizeof section);
  return section;
}

enum vm_file_kind
vm_file_kind (const struct vm_file *file)
{
  if (starts_with (file, THIN_ARCHIVE_MAGIC))
    vm_fail ("'%s' is a thin archive, which the interpreter cannot read; name "
             "its members instead",
             file->name);
  if (starts_with (file, ARMAG))
    return VM_FILE_ARCHIVE;
  if (!starts_with (file, ELFMAG))
    return VM_FILE_OTHER;
  return file_header (file).e_type == ET_DYN ? VM_FILE_SHARED : VM_FILE_OBJECT;
}

struct vm_file
vm_object_ir (const struct vm_file *object)
{
  Elf64_Ehdr header = file_header (object);
  /* The first section holds the numbers that are too large for the header.  */
  Elf64_Shdr first = section_header (object, &header, 0);
  uint64_t count = header.e_shnum ? header.e_shnum : first.sh_size;
  Elf64_Shdr names = section_header (
      object, &header,
      header.e_shstrndx == SHN_XINDEX ? first.sh_link : header.e_shstrndx);
  const uint8_t *text = part_of (object, names.sh_offset, names.sh_size);

  for (uint64_t i = 1; i < count; i++)
    {
      Elf64_Shdr section = section_header (object, &header, i);
      if (section.sh_name + sizeof IR_SECTION <= names.sh_size
          && memcmp (text + section.sh_name, IR_SECTION, sizeof IR_SECTION)
                 == 0)
        return (struct vm_file){
          object->name, part_of (object, section.sh_offset, section.sh_size),
          section.sh_size
        };
    }
  return (struct vm_file){ .name = object->name };
}

static size_t
decimal (const char *digits, size_t most)
{
  size_t number = 0;
  for (size_t i = 0; i < most && isdigit ((unsigned char)digits[i]); i++)
    number = number * 10 + (size_t)(digits[i] - '0');
  return number;
}

/* Sets *CONTENTS to what follows the header, and moves *POSITION past it.  */
static const struct ar_hdr *
next_entry (const struct vm_file *archive, size_t *position,
            struct vm_file *contents)
{
  const struct ar_hdr *header
      = (const struct ar_hdr *)part_of (archive, *position, sizeof *header);
  if (memcmp (header->ar_fmag, ARFMAG, sizeof header->ar_fmag) != 0)
    vm_fail ("'%s' is damaged: a member has no header", archive->name);
  contents->size = decimal (header->ar_size, sizeof header->ar_size);
  contents->bytes
      = part_of (archive, *position + sizeof *header, contents->size);
  *position += sizeof *header + contents->size + contents->size % 2;
  return header;
}

/* A name ends in a slash.  "/12" refers to byte 12 of the member "//", which
   is the first or follows the index.  */
static const char *
member_name (const struct vm_file *archive, const struct ar_hdr *header)
{
  const char *name = header->ar_name;
  size_t most = sizeof header->ar_name;
  if (name[0] == '/')
    {
      size_t offset = decimal (name + 1, most - 1), position = SARMAG;
      struct vm_file names = { .name = archive->name };
      if (next_entry (archive, &position, &names)->ar_name[1] != '/')
        next_entry (archive, &position, &names);
      name = (const char *)part_of (&names, offset, 0);
      most = names.size - offset;
    }
  const char *end = memchr (name, '/', most);
  size_t length = end ? (size_t)(end - name) : most;
  size_t size = strlen (archive->name) + length + sizeof "()";
  char *text = vm_allocate (size, 1);
  snprintf (text, size, "%s(%.*s)", archive->name, (int)length, name);
  return text;
}

bool
vm_archive_next (const struct vm_file *archive, size_t *position,
                 struct vm_file *member)
{
  if (*position == 0)
    *position = SARMAG;
  while (*position < archive->size)
    {
      const struct ar_hdr *header = next_entry (archive, position, member);
      if (header->ar_name[0] != '/'
          || isdigit ((unsigned char)header->ar_name[1]))
        {
          member->name = member_name (archive, header);
          return true;
        }
    }
  return false;
}
