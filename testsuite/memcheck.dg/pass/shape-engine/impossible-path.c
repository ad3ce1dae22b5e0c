/* Intervals let this path through, but no input takes it.  */

int any (void);

int
main (void)
{
  int *null = 0, a = any (), b = any (), c = any ();
  if (a < b && b < c && c < a)
    return *null; /* { dg-shape "unknown" "neither confirmed nor ruled out" } */
}
