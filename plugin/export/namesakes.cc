/* Units that one command compiles to the same object file.  */

#include "namesakes.h"

#include "settings.h"

namespace memcheck
{

namespace
{

/* The file is a row of pieces, each after its size: an object's name, a
   source's name and its unit, and so on.  */

bool
read_piece (FILE *file, std::string &piece)
{
  uint32_t size;
  if (fread (&size, sizeof size, 1, file) != 1)
    return false;
  piece.resize (size);
  return fread (piece.data (), 1, size, file) == size;
}

void
write_piece (FILE *file, const std::string &piece)
{
  uint32_t size = piece.size ();
  fwrite (&size, sizeof size, 1, file);
  fwrite (piece.data (), 1, size, file);
}

}

std::string
with_namesakes (const std::string &unit)
{
  if (!settings.namesakes)
    return unit;
  FILE *file = fopen (settings.namesakes, "a+b");
  if (!file)
    fatal_error (UNKNOWN_LOCATION, "cannot open %qs: %m", settings.namesakes);

  /* A source that is named twice still counts once.  */
  std::string all, object, source, earlier;
  bool is_new = true;
  while (read_piece (file, object) && read_piece (file, source)
         && read_piece (file, earlier))
    if (object == aux_base_name)
      {
        all += earlier;
        is_new &= source != main_input_filename;
      }
  if (is_new)
    for (const std::string &piece :
         { std::string (aux_base_name), std::string (main_input_filename),
           unit })
      write_piece (file, piece);
  if (ferror (file) | fclose (file))
    fatal_error (UNKNOWN_LOCATION, "cannot write %qs: %m", settings.namesakes);
  return is_new ? all + unit : all;
}

}
