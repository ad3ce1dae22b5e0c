/* A freed block is reused only when a scan finds no pointer into it, so a
   dangling pointer keeps its dead chunk however long it waits.

   A scan runs when a thread needs more slots, and enough has been freed to
   pay for it.  If the last one read 10 MB, the next is due after 5 MB.  A
   small program thus cycles through memory that stays in the cache.

   Other threads run on meanwhile, since a signal to stop them would make their
   system calls fail with EINTR.  Their stacks are read, and one that waits in
   a wrapper has its registers there.  A pointer goes unseen if it is only in
   the registers of another that does not, if it moves during the scan to a
   place already read, or if it is in a mapping that the program made.  Its
   block may then be reused, which can hide an error but cannot make one up. */

#ifndef MEMCHECK_QUARANTINE_H
#define MEMCHECK_QUARANTINE_H

#include <stddef.h>

/* Count SIZE more bytes as freed.  Gives the total since the last scan.  */
size_t mc_quarantine_add (size_t size);

/* Scan if it is due.  Waiting until slots run out would make other threads
   grow the heap during each scan.  */
void mc_quarantine_poll (void);

/* Scan now.  */
void mc_quarantine_scan (void);

#endif
