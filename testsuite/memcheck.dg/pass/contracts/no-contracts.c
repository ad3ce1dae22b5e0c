/* Annotations are only comments when they are turned off.  */
/* { dg-options "-Werror -fplugin-arg-memcheck-no-contracts" } */

/*@ requires \false; */
int
main (void)
{
  /*@ assert no such thing; */
}
