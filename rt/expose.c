/* The walk from an argument of unchecked code.  */

#pragma GCC target("general-regs-only")

#include "expose.h"

#include <errno.h>

#include "escape.h"
#include "kernel.h"

/* The words that one argument may cost.  A block that is exposed for the first
   time earns FIRST_WORDS more, which its allocation has paid for.  */
#define CALL_WORDS 256
#define FIRST_WORDS 2048
/* No block that was seen before takes more than this of the budget.  */
#define BLOCK_WORDS 64
#define MAX_BLOCKS 48

#define LOWEST_BLOCK ((uintptr_t)1 << 16)
#define CALLBACKS 509

struct walk
{
  unsigned count;
  struct
  {
    struct mc_chunk *chunk;
    uintptr_t address;
    bool is_first;
  } blocks[MAX_BLOCKS];
};

bool mc_expose_has_run;

/* Direct-mapped, and so lossy.  */
static uintptr_t callbacks[CALLBACKS];

bool
mc_expose_is_callback (uintptr_t function)
{
  return function && callbacks[function % CALLBACKS] == function;
}

static void
add_block (struct walk *walk, struct mc_chunk *chunk, uintptr_t address,
           bool is_const)
{
  bool is_first = !is_const && !(chunk->flags & MC_CHUNK_EXPOSED);
  if (is_first)
    mc_expose_chunk (chunk);
  if (walk->count == MAX_BLOCKS)
    return;
  for (unsigned i = 0; i < walk->count; i++)
    if (walk->blocks[i].chunk == chunk)
      return;
  walk->blocks[walk->count].chunk = chunk;
  walk->blocks[walk->count].address = address;
  walk->blocks[walk->count++].is_first = is_first;
}

static inline void
add_word (struct walk *walk, uintptr_t word, bool is_const)
{
  if (word < LOWEST_BLOCK || word >> MC_ADDRESS_BITS)
    return;
  struct mc_chunk *chunk = mc_expose_owner (word);
  if (mc_chunk_is_live_block (chunk))
    add_block (walk, chunk, word, is_const);
  else if (mc_id_of_chunk (chunk) == MC_CHECKED_CODE_ID)
    callbacks[word % CALLBACKS] = word;

  struct mc_chunk *source
      = mc_escape_is_started () ? mc_escape_source (word) : NULL;
  if (source)
    add_block (walk, source, source->start, is_const);
}

/* The program may have protected a page that lies wholly in CHUNK, as the
   guard of a stack.  The kernel reads a signal set before it finds that the
   request is invalid.  */
static bool
is_readable (const struct mc_chunk *chunk, uintptr_t address)
{
  uintptr_t page = MC_ALIGN_DOWN (address, MC_PAGE);
  return !mc_access_fits (chunk, page, MC_PAGE, false)
         || mc_syscall (SYS_rt_sigprocmask, -1, page, 0, sizeof (uint64_t))
                != -EFAULT;
}

/* Add what LIMIT words of CHUNK point to: those from ADDRESS on, or the last
   ones.  Gives the number of words.  */
static size_t
add_contents (struct walk *walk, const struct mc_chunk *chunk,
              uintptr_t address, size_t limit)
{
  const volatile uintptr_t *words = (const uintptr_t *)chunk->start;
  size_t count = mc_chunk_size (chunk) / sizeof *words;
  if (count > limit)
    {
      size_t first = (address - chunk->start) / sizeof *words;
      words += first < count - limit ? first : count - limit;
      count = limit;
    }
  for (size_t i = 0; i < count; i++)
    {
      uintptr_t place = (uintptr_t)&words[i];
      if ((i == 0 || place % MC_PAGE == 0) && !is_readable (chunk, place))
        return i;
      add_word (walk, words[i], false);
    }
  return count;
}

void
mc_expose (uintptr_t word, bool is_const)
{
  if (!mc_expose_has_run)
    mc_expose_has_run = true;

  struct walk walk;
  walk.count = 0;
  add_word (&walk, word, is_const);

  size_t spent = 0;
  for (unsigned i = 0; i < walk.count; i++)
    if (walk.blocks[i].is_first)
      add_contents (&walk, walk.blocks[i].chunk, walk.blocks[i].address,
                    FIRST_WORDS);
    else if (spent < CALL_WORDS)
      spent += add_contents (&walk, walk.blocks[i].chunk,
                             walk.blocks[i].address, BLOCK_WORDS);
}
