/* The system's unchecked libstdc++, with every byte value passing through.  */
/* { dg-modes "native" } */
/* { dg-like-unchecked } */

#include <algorithm>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <optional>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "support/shared.h"

struct shape
{
  virtual ~shape () = default;
  virtual long area () const = 0;
};

struct square : shape
{
  explicit square (long side) : side (side) {}
  long
  area () const override
  {
    return side * side;
  }
  char unused;
  long side;
};

static long
round_trip (int byte)
{
  std::string text (20, (char)byte), small (1, (char)byte), again;
  std::stringstream stream (text + small + " end");
  std::getline (stream, again, byte == ' ' ? 'e' : ' ');
  unsigned char filled[4];
  fill<unsigned char> (filled, 4, byte);
  if (byte % 50 == 0)
    throw std::invalid_argument (text);
  return std::count (again.begin (), again.end (), small[0]) + (filled[2] > 9);
}

int
main ()
{
  std::map<int, std::unique_ptr<shape>> shapes;
  std::vector<std::optional<long>> results;
  std::vector<bool> odd;
  for (int byte = 0; byte < 256; byte++)
    try
      {
        shapes[byte] = std::make_unique<square> (byte);
        odd.push_back (byte & 1);
        results.emplace_back (round_trip (byte));
      }
    catch (const std::invalid_argument &)
      {
        results.emplace_back ();
      }

  auto total = std::make_shared<long> (0);
  std::function<void ()> add = [&, total] {
    for (const auto &[key, each] : shapes)
      *total += each->area () + odd[key] + results[key].value_or (0);
  };
  std::thread (add).join ();
  std::cout << *total << '\n';
}
