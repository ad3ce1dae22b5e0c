/* What cannot be checked gets a warning at its place, and the rest is run.  */

/*@ requires \false; */ /* { dg-warning "not followed by a function" } */
int global;

/* { dg-warning "missing" .+2 } */
/*@ requires n > 0;
    requires missing > 0; */
int never_called (int n);

int
main (void)
{
  /*@ loop invariant \false; */ /* { dg-warning "not followed by a loop" } */
  global = 1;
  for (; global < 3;)
    global++;
  /*@ assert \at (global, Nowhere) == 0; */ /* { dg-warning "Nowhere" } */
  int local = 0;
  /*@ assert \at (local, Pre) == 1; */ /* { dg-warning "local" } */
  return local /*@ assert \false; */;  /* { dg-warning "not checked" } */
}
