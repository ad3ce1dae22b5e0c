/* Reports on accesses, and on uses of unset values.  */

#include "diagnose.h"

#include <inttypes.h>

#include "bitmap.h"
#include "pools/pools.h"
#include "reach.h"
#include "report/frames.h"

/* How far to look for the block that a stray access was meant for.  */
#define MAX_NEIGHBOUR_DISTANCE ((uintptr_t)1 << 16)

static const char *
name_of (const struct mc_variable *variable)
{
  const char *name = variable ? mc_follow (&variable->name) : NULL;
  return name && name[0] ? name : NULL;
}

static const struct mc_variable *
variable_of (const struct mc_chunk *chunk)
{
  if (chunk->kind != MC_CHUNK_STACK && chunk->kind != MC_CHUNK_STATIC)
    return NULL;
  const struct mc_variable *variable
      = ((const struct mc_variable_chunk *)chunk)->variable;
  return variable && mc_frame_source->is_loaded (variable) ? variable : NULL;
}

void
mc_say_bytes (struct mc_report *report, size_t count)
{
  mc_report_say (report, "%zu %s", count, count == 1 ? "byte" : "bytes");
}

static void
say_variable (struct mc_report *report, const struct mc_variable *variable)
{
  const char *name = name_of (variable);
  if (!variable)
    mc_report_say (report, "a variable");
  else if (variable->kind == MC_VARIABLE_LITERAL)
    mc_report_say (report, "a string literal");
  else if (variable->kind == MC_VARIABLE_ALLOCA)
    mc_report_say (report, "an alloca block");
  else if (variable->kind == MC_VARIABLE_MEMBER && name)
    mc_report_say (report, "the member '%.100s'", name);
  else if (name)
    mc_report_say (report, "'%.100s'", name);
  else
    mc_report_say (report, "an unnamed object");
}

void
mc_say_block (struct mc_report *report, const struct mc_chunk *chunk)
{
  if (chunk->kind != MC_CHUNK_HEAP)
    say_variable (report, variable_of (chunk));
  else if (!mc_chunk_is_live (chunk))
    mc_report_say (report, "a freed block");
  else
    {
      mc_report_say (report, "a block of ");
      mc_say_bytes (report, mc_chunk_size (chunk));
    }
}

static void
note_declaration (struct mc_report *report, const struct mc_variable *variable)
{
  if (!variable || !variable->file)
    return;
  const char *name = name_of (variable);
  if (name)
    mc_report_note (report, variable, 0, "'%.100s' is declared here", name);
  else
    mc_report_note (report, variable, 0, "it is declared here");
}

/* Start REPORT with "read of 8 bytes".  */
static void
begin (struct mc_report *report, enum mc_kind kind,
       const struct mc_access *access)
{
  *report = (struct mc_report){ .kind = kind, .site = access->site };
  if (access->function)
    mc_report_say (report, "%s: ", access->function);
  mc_report_say (report, "%s of ", access->is_write ? "write" : "read");
  mc_say_bytes (report, access->size);
}

static const char *
preposition (const struct mc_access *access)
{
  return access->is_write ? "to" : "from";
}

/* Say where ACCESS lies, given the SIZE bytes at START that it leaves.  The
   name of those bytes comes next.  */
static void
say_distance (struct mc_report *report, const struct mc_access *access,
              uintptr_t start, size_t size)
{
  intptr_t offset = (intptr_t)(access->address - start);
  if (offset < 0)
    {
      mc_report_say (report, ", ");
      mc_say_bytes (report, -(uintptr_t)offset);
      mc_report_say (report, " before the start of ");
    }
  else if ((size_t)offset == size)
    mc_report_say (report, " just past the end of ");
  else
    {
      bool straddles = (size_t)offset < size;
      mc_report_say (report, straddles ? " that ends " : ", ");
      mc_say_bytes (report, offset - size + (straddles ? access->size : 0));
      mc_report_say (report, " past the end of ");
    }
}

/* The live block nearest to ADDRESS, which is in none, or null.  */
static const struct mc_chunk *
nearest_block (uintptr_t address)
{
  for (uintptr_t step = 0; step <= MAX_NEIGHBOUR_DISTANCE; step += MC_GRANULE)
    {
      const struct mc_chunk *below = mc_chunk_find (address - step);
      if (mc_chunk_is_live_block (below)
          && mc_chunk_end (below) + step >= address)
        return below;
      const struct mc_chunk *above = mc_chunk_find (address + step);
      if (mc_chunk_is_live_block (above) && above->start > address)
        return above;
    }
  return NULL;
}

static void
describe_block_access (struct mc_report *report,
                       const struct mc_access *access,
                       const struct mc_chunk *chunk)
{
  if (!mc_chunk_is_live (chunk))
    {
      begin (report, mc_dangling_kind (chunk), access);
      mc_report_say (report, " %s ", preposition (access));
      mc_say_block (report, chunk);
      if (chunk->kind != MC_CHUNK_HEAP)
        mc_report_say (report, ", whose scope has ended");
    }
  else if (mc_access_fits (chunk, access->address, access->size, false))
    {
      begin (report, MC_READ_ONLY, access);
      mc_report_say (report, " to ");
      mc_say_block (report, chunk);
      mc_report_say (report, ", which is read-only");
    }
  else
    {
      begin (report, MC_OUT_OF_BOUNDS, access);
      say_distance (report, access, chunk->start, mc_chunk_size (chunk));
      mc_say_block (report, chunk);
    }
  mc_report_explain_chunk (report, chunk);
}

__attribute__ ((noinline)) void
mc_diagnose_access (const struct mc_access *access,
                    const struct mc_chunk *chunk)
{
  struct mc_chunk pool_block;
  if (chunk->kind == MC_CHUNK_POOL)
    {
      if (mc_pools_report_poison (access, chunk))
        return;
      pool_block = *chunk;
      pool_block.kind = MC_CHUNK_HEAP;
      chunk = &pool_block;
    }

  struct mc_report report;
  const struct mc_chunk *block = chunk->kind == MC_CHUNK_UNUSED
                                     ? nearest_block (access->address)
                                     : chunk;
  if (!block)
    {
      begin (&report, MC_OUT_OF_BOUNDS, access);
      mc_report_say (&report, " at address %#" PRIxPTR ", outside every block",
                     access->address);
    }
  else if (mc_chunk_is_block (block))
    describe_block_access (&report, access, block);
  else if (chunk->kind == MC_CHUNK_NULL)
    {
      begin (&report, MC_NULL_DEREFERENCE, access);
      mc_report_say (&report, " through a null pointer");
      if (access->address)
        mc_report_say (&report, ", at offset %" PRIdPTR,
                       (intptr_t)access->address);
    }
  else if (chunk->kind == MC_CHUNK_WILD)
    {
      begin (&report, MC_WILD_POINTER, access);
      mc_report_say (&report, " %s the invalid address %#" PRIxPTR,
                     preposition (access), access->address);
    }
  else
    {
      begin (&report, MC_OUT_OF_BOUNDS, access);
      mc_report_say (&report, " that runs past the end of the address space");
    }
  mc_report (&report);
}

void
mc_diagnose_poison (const struct mc_access *access, mc_trace_id trace)
{
  struct mc_report report;
  begin (&report, MC_OUT_OF_BOUNDS, access);
  mc_report_say (&report, " %s poisoned memory", preposition (access));
  mc_report_note (&report, NULL, trace, "it was poisoned here");
  mc_report_explain_chunk (&report, mc_chunk_find (access->address));
  mc_report (&report);
}

struct mc_chunk *
mc_access_judge (const struct mc_access *access, struct mc_chunk *chunk)
{
  struct mc_verdict verdict = mc_access_verdict (access, chunk);
  if (verdict.passes)
    return verdict.chunk;
  mc_diagnose_access (access, verdict.chunk);
  return NULL;
}

void
mc_diagnose_range (const struct mc_access *access,
                   const struct mc_variable *variable)
{
  struct mc_report report;
  begin (&report, MC_OUT_OF_BOUNDS, access);
  if (variable)
    {
      say_distance (&report, access, 0, variable->size);
      say_variable (&report, variable);
      mc_report_say (&report, ", which has ");
      mc_say_bytes (&report, variable->size);
      note_declaration (&report, variable);
    }
  else
    mc_report_say (&report, " outside an array");
  mc_report (&report);
}

void
mc_access_report_member (const struct mc_access *access, uintptr_t member,
                         size_t size)
{
  struct mc_report report;
  begin (&report, MC_OUT_OF_BOUNDS, access);
  say_distance (&report, access, member, size);
  mc_report_say (&report, "an array member of ");
  mc_say_bytes (&report, size);
  mc_report_explain_chunk (&report, mc_chunk_find (member));
  mc_report (&report);
}

void
mc_access_report_unset (const struct mc_access *access,
                        const struct mc_chunk *chunk, size_t offset)
{
  if (mc_reach_by_any_way ((struct mc_chunk *)chunk))
    return;
  struct mc_report report;
  begin (&report, MC_UNINITIALIZED, access);
  mc_report_say (&report, " uses the uninitialized byte at offset %zu of ",
                 (size_t)(access->address + offset - chunk->start));
  mc_say_block (&report, chunk);
  mc_report_explain_chunk (&report, chunk);
  mc_report (&report);
}

void
mc_diagnose_use (const struct mc_site *site, enum mc_use use,
                 const struct mc_variable *variable)
{
  static const char *const uses[] = {
    [MC_USE_BRANCH] = "decides a branch",
    [MC_USE_ADDRESS] = "forms an address",
    [MC_USE_ARGUMENT] = "is passed as an argument",
    [MC_USE_RESULT] = "is returned",
  };
  struct mc_unset_source source = mc_unset_source;
  if (variable)
    source = (struct mc_unset_source){ .variable = variable };
  if (mc_reach_by_any_way (source.chunk))
    return;

  struct mc_report report = { .kind = MC_UNINITIALIZED, .site = site };
  mc_report_say (&report, "an uninitialized value ");
  if (source.chunk)
    {
      mc_report_say (&report, "from offset %zu of ",
                     (size_t)(source.address - source.chunk->start));
      mc_say_block (&report, source.chunk);
      mc_report_say (&report, " ");
      mc_report_explain_chunk (&report, source.chunk);
    }
  else if (source.variable)
    {
      if (name_of (source.variable))
        mc_report_say (&report, "from '%.100s' ", name_of (source.variable));
      note_declaration (&report, source.variable);
    }
  mc_report_say (&report, "%s", uses[use]);
  mc_report (&report);
}
