/* The files of -fplugin-arg-memcheck-shape-graphs=DIR.  For list.c:

       list.c.12.leak.dot             the witness of the finding at line 12
       list.c.main.reverse.cfg.dot    reverse, as called from main  */

#ifndef MEMCHECK_SHAPE_PICTURES_H
#define MEMCHECK_SHAPE_PICTURES_H

#include "shape/verdicts.h"

namespace memcheck
{

class picture_folder
{
public:
  /* PATH is made when it is first needed.  The first file that cannot be
     written is an error, and no more are tried.  */
  picture_folder (const unit_builder &unit, const char *path);

  void draw (const shape_result &result);

private:
  template <typename painter>
  void write (const std::string &subject, const char *sort, painter paint);
  std::string name_of (ir_index function) const;

  const unit_builder &m_unit;
  const std::string m_path;
  std::map<std::string, unsigned> m_uses_of_name;
  bool m_has_failed = false;
};

}

#endif
