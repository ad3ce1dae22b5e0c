/* Building GENERIC as straight lines with jumps.  Each result is a constant
   or a variable, so that it can be used any number of times:

       tree empty = c.test (LE_EXPR, size, c.integer (0));
       c.jump_if (empty, done);  */

#ifndef MEMCHECK_CONTRACTS_CODE_H
#define MEMCHECK_CONTRACTS_CODE_H

#include "gcc-compat.h"

namespace memcheck
{

/* A function that code is added to.  */
class routine
{
public:
  explicit routine (tree fndecl) : decl (fndecl) {}

  tree variable (tree type);
  tree label () const;
  /* Make BODY the function's, within the scope of those variables.  */
  void set_body (tree body) const;

  tree decl;

private:
  tree m_variables = NULL_TREE;
};

/* A statement that may still grow after it has been put in its place.  */
class code
{
public:
  code (routine &function, location_t place);

  void add (tree stmt);
  void assign (tree variable, tree value);
  /* A new variable that starts as VALUE.  */
  tree copy (tree value);

  static tree integer (long value);
  static tree string (const char *text);
  tree convert (tree type, tree value);
  /* The result has the type of LEFT.  */
  tree operate (tree_code operation, tree left, tree right);
  tree test (tree_code comparison, tree left, tree right);
  tree select (tree condition, tree if_true, tree if_false);

  void define (tree label);
  void jump (tree label);
  void jump_if (tree condition, tree label);
  void jump_unless (tree condition, tree label);
  /* VALUE is null if the function has no result.  */
  void leave (tree value);

  tree call (tree fndecl, std::vector<tree> arguments);
  /* Call __memcheck_NAME of rt/contracts/abi.h.  The arguments have exactly
     the types of its parameters, with void * for every pointer.  */
  tree call (tree type, const char *name, const std::vector<tree> &arguments);
  void call (const char *name, const std::vector<tree> &arguments);

  routine &function;
  /* Of the statements that are added from now on.  */
  location_t place;
  tree statement;

private:
  tree evaluate (tree expression);
};

/* An empty statement, whose BIND_EXPR_BODY is to be filled in.  */
tree placeholder (location_t place);

/* A static function, which the debugger calls NAME and the assembler SYMBOL.
   It is given its body by a routine.  */
tree new_function (location_t place, tree name, const std::string &symbol,
                   tree result, const std::vector<tree> &parameter_types);
std::vector<tree> parameters_of (tree fndecl);

/* Hand the new functions to GCC, once it has parsed its own.  */
void finish_new_functions ();

}

#endif
