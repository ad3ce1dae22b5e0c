/* The values of the search's options.  */

#include "request.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "vm/host.h"

#define MIN_BITSTATE 6
#define MAX_BITSTATE 40
#define MAX_SHARDS 1000000

struct explore_request explore_request;

/* The end of the digits that TEXT begins with, or null.  */
static const char *
read_digits (const char *text, uint64_t *number)
{
  char *end;
  errno = 0;
  *number = strtoull (text, &end, 10);
  return isdigit ((unsigned char)*text) && !errno ? end : NULL;
}

static uint64_t
read_number (const char *option, const char *value, uint64_t least,
             uint64_t most)
{
  uint64_t number;
  const char *end = read_digits (value, &number);
  if (!end || *end || number < least || number > most)
    vm_fail ("option '%s' takes a whole number from %lu to %lu, not '%s'",
             option, least, most, value);
  explore_request.search_option = option;
  return number;
}

void
explore_take_bitstate (char *value)
{
  explore_request.bitstate
      = read_number ("--Ibitstate", value, MIN_BITSTATE, MAX_BITSTATE);
}

void
explore_take_jobs (char *value)
{
  explore_request.jobs = read_number ("--Ijobs", value, 1, EXPLORE_MAX_JOBS);
}

void
explore_take_max_seconds (char *value)
{
  explore_request.max_seconds
      = read_number ("--Imax-seconds", value, 1, INT32_MAX);
}

void
explore_take_max_states (char *value)
{
  explore_request.max_states
      = read_number ("--Imax-states", value, 1, INT64_MAX);
}

void
explore_take_max_memory (char *value)
{
  static const char units[] = "KMGT";
  uint64_t size;
  const char *end = read_digits (value, &size);
  const char *unit
      = end && *end ? strchr (units, toupper ((unsigned char)*end)) : NULL;
  unsigned shift = unit ? 10 * (unit - units + 1) : 0;
  if (unit)
    end += 1 + (strcmp (end + 1, "iB") == 0 ? 2 : end[1] == 'B');
  if (!end || *end || !size || size > UINT64_MAX >> shift)
    vm_fail (
        "option '--Imax-memory' takes a size such as 500M or 2G, not '%s'",
        value);
  explore_request.max_memory = size << shift;
  explore_request.search_option = "--Imax-memory";
}

void
explore_take_shard (char *value)
{
  struct explore_request *request = &explore_request;
  const char *end = read_digits (value, &request->shard);
  end = end && *end == '/' ? read_digits (end + 1, &request->shards) : NULL;
  if (!end || *end || request->shards - 1 >= MAX_SHARDS
      || request->shard > request->shards)
    vm_fail ("option '--Ishard' takes I/N, such as 3/8, where I is at most N "
             "and N is 1 to %d, not '%s'",
             MAX_SHARDS, value);
  request->search_option = "--Ishard";
}

void
explore_check_request (bool has_classic_option)
{
  const struct explore_request *request = &explore_request;
  if (has_classic_option && (request->explores || request->replay))
    vm_fail ("'--Iexplore' and '--Ireplay' do not go with '--Ibacktrack' or "
             "'--Istate-reentry-check'");
  const char *idle = request->malloc_may_fail  ? "--Imalloc-may-fail"
                     : request->is_unreduced   ? "--Ino-reduction"
                     : request->counterexample ? "--Icounterexample"
                                               : request->search_option;
  if (idle && !request->explores && !request->replay)
    vm_fail ("option '%s' needs '--Iexplore'", idle);
}
