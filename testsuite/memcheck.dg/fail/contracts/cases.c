/* Behaviors that miss a case or overlap, and clauses for one behavior.  */
/* { dg-memcheck-options "halt=0" } */

/* { dg-report "contract" "completeness" .+7 } */
/* { dg-report "contract" "disjointness" .+7 } */
/*@ behavior some:
      assumes p != \null && *p >= 0;
      requires *p < 10;
    behavior none:
      assumes p == \null || *p == 0;
    complete behaviors;
    disjoint behaviors; */
static void
take (const int *p)
{
  /*@ for some: assert *p != 5; */ /* { dg-report "contract" "p = 5" } */
}

int
main (void)
{
  take (0);
  take (&(int){ 1 - 2 * BAD });
  take (&(int){ 1 - BAD });
  take (&(int){ 4 + BAD });
}
