/* sorted-set.c for SPIN.  Each key's node has a fixed slot, so the heap is
   canonical by construction.  Slot 0 is the head, and a link of 0 is the end.
   MOVES is `:: toggle (1) :: toggle (2)' and so on, up to KEYS.  */

byte next[KEYS + 1];

inline toggle (key)
{
  d_step {
    do
    :: next[at] != 0 && next[at] < key -> at = next[at]
    :: else -> break
    od;
    if
    :: next[at] == key -> next[at] = next[key]; next[key] = 0
    :: else -> next[key] = next[at]; next[at] = key;
               assert (next[key] == 0 || key < next[key])
    fi;
    at = 0
  }
}

active proctype main ()
{
  byte at;
  do
  MOVES
  od
}
