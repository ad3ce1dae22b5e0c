/* The chunk map and its trie, against an array of owners.  */

#include "map.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

#include "resident.h"
#include "space.h"

/* Nothing is mapped here, and the map does not care.  */
#define BASE ((uintptr_t)0x100000000 - 3000 * MC_GRANULE)
#define GRANULES 6000
#define IDS 16

static mc_chunk_id ids[IDS];
static mc_chunk_id entries[GRANULES], spans[GRANULES];
static unsigned veils[GRANULES];

static uintptr_t
address_of (size_t granule)
{
  return BASE + granule * MC_GRANULE;
}

static mc_chunk_id
entry_at (uintptr_t address)
{
  return mc_map[address / MC_GRANULE];
}

static void
expect_owner (size_t granule, bool by_peek)
{
  uintptr_t address = address_of (granule) + random () % MC_GRANULE;
  mc_chunk_id owner = entries[granule] ? entries[granule]
                      : spans[granule] ? spans[granule]
                                       : MC_UNKNOWN_ID;
  EXPECT ((by_peek ? mc_map_peek (address)
                   : mc_id_of_chunk (mc_chunk_find (address)))
          == owner);
  EXPECT (entry_at (address) == 0
          || (!veils[granule] && entry_at (address) == owner));
  EXPECT (by_peek || veils[granule] || owner == MC_UNKNOWN_ID
          || entry_at (address) == owner);
}

static void
change_randomly (void)
{
  size_t first = random () % GRANULES;
  size_t count = 1 + random () % (random () % 16 ? 20 : 3000);
  size_t end = first + count < GRANULES ? first + count : GRANULES;
  uintptr_t from = address_of (first) + random () % 8;
  uintptr_t to = address_of (end) - random () % 8;
  mc_chunk_id id = ids[random () % IDS];
  unsigned choice = random () % 6;
  if (choice < 2)
    {
      id = choice ? id : 0;
      mc_map_set (from, to, id);
      for (size_t i = first; i < end; i++)
        entries[i] = id;
    }
  else if (choice < 5)
    {
      if (choice < 4)
        EXPECT (mc_map_add_large (from, to, mc_chunk_of_id (id)));
      else
        mc_map_remove_large (from, to);
      for (size_t i = first; i < end; i++)
        {
          entries[i] = 0;
          spans[i] = choice < 4 ? id : 0;
        }
    }
  else if (veils[first] && random () % 4)
    {
      mc_map_unveil (from);
      veils[first]--;
    }
  else
    {
      EXPECT (mc_map_veil (from));
      veils[first]++;
    }
}

static void
test_model (void)
{
  for (int step = 0; step < 30000; step++)
    {
      change_randomly ();
      expect_owner (random () % GRANULES, random () % 8);
      for (size_t i = 0; step % 500 == 0 && i < GRANULES; i++)
        expect_owner (i, true);
    }
}

static void
test_fixed_chunks (void)
{
  EXPECT (mc_chunk_find (0)->kind == MC_CHUNK_NULL);
  EXPECT (mc_chunk_find (0xffff)->kind == MC_CHUNK_NULL);
  EXPECT (mc_chunk_find (0x10000)->kind == MC_CHUNK_UNKNOWN);
  EXPECT (mc_chunk_find (UINTPTR_MAX)->kind == MC_CHUNK_WILD);
  EXPECT (mc_chunk_find ((uintptr_t)1 << 47)->kind == MC_CHUNK_WILD);
  EXPECT (mc_chunk_find ((uintptr_t)mc_map + 0x123456)->kind == MC_CHUNK_WILD);
  uintptr_t here = (uintptr_t)__builtin_frame_address (0);
  EXPECT (mc_chunk_find (here)->kind == MC_CHUNK_UNKNOWN);
  EXPECT (*(const __seg_gs mc_chunk_id *)(here / MC_GRANULE * sizeof *mc_map)
          == MC_UNKNOWN_ID);
}

static void
test_garbage_is_cheap (void)
{
  size_t before = resident_size ();
  for (int i = 0; i < 20000; i++)
    mc_chunk_search (((uintptr_t)random () << 16) ^ random ());
  EXPECT (resident_size () < before + (4 << 20));
}

#define STEADY (BASE + ((uintptr_t)1 << 30))
static _Atomic bool is_done;

static void
look_up_steady (int signal)
{
  (void)signal;
  EXPECT (mc_chunk_search (STEADY) == mc_chunk_of_id (ids[0]));
  EXPECT (entry_at (STEADY) == 0);
}

static void *
keep_looking (void *data)
{
  while (!is_done)
    look_up_steady (0);
  return data;
}

/* One answer must hold, in a handler and in a thread, while the tries are
   rebuilt around it.  */
static void
test_races (void)
{
  EXPECT (mc_map_add_large (STEADY, STEADY + 64, mc_chunk_of_id (ids[0])));
  EXPECT (mc_map_veil (STEADY));
  pthread_t thread;
  EXPECT (pthread_create (&thread, NULL, keep_looking, NULL) == 0);
  signal (SIGALRM, look_up_steady);
  setitimer (ITIMER_REAL, &(struct itimerval){ { 0, 200 }, { 0, 200 } }, NULL);
  for (int i = 0; i < 20000; i++)
    {
      uintptr_t near = STEADY + (random () % 2 ? 64 : -64) * (1 + i % 61);
      mc_map_add_large (near, near + 64, mc_chunk_of_id (ids[1]));
      mc_map_veil (near);
      mc_chunk_search (near + MC_GRANULE);
      mc_map_unveil (near);
      mc_map_remove_large (near, near + 64);
    }
  setitimer (ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
  is_done = true;
  pthread_join (thread, NULL);
}

int
main (void)
{
  srandom (1);
  struct mc_chunk *chunks = mc_chunks_allocate (IDS * sizeof *chunks);
  for (int i = 0; i < IDS; i++)
    ids[i] = mc_id_of_chunk (&chunks[i]);
  EXPECT (!mc_chunks_allocate (MC_CHUNK_SPACE));
  test_model ();
  test_garbage_is_cheap ();
  test_fixed_chunks ();
  test_races ();
}
