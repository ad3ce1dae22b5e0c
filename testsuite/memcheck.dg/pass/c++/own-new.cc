/* A program's own operator new may take its blocks from malloc.  */
/* { dg-modes "native" } */

#include <cstdlib>
#include <string>

void *
operator new (std::size_t size)
{
  return std::malloc (size);
}

void
operator delete (void *block) noexcept
{
  std::free (block);
}

void
operator delete (void *block, std::size_t) noexcept
{
  std::free (block);
}

int
main ()
{
  std::string *volatile text = new std::string (100, 'x');
  delete text;
}
