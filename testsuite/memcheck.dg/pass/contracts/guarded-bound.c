/* A quantifier reads no bound that an earlier condition rules out.  */

int
main (int argc, char **argv)
{
  int a[] = { 1, 2, 0 }, found = argc > 1, end;
  if (found)
    end = 2;
  //@ assert \forall integer i; 0 <= i < 3 && found && i < end ==> a[i] > 0;
  found = 1, end = 2;
  //@ assert \forall integer i; 0 <= i < 3 && found && i < end ==> a[i] > 0;
}
