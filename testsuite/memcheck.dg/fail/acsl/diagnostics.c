/* Each fault has one warning at its line, and loses only its own clause.  */

#include <stdlib.h>

#define SUM(a, b) ((a) + (b))

/* { dg-warning {not checked: 'lemma same'} .+1 } */
/*@ lemma same: \forall integer i; i == i; */
/* { dg-warning {not checked: the axioms} .+1 } */
/*@ axiomatic Size { logic integer size; axiom some: size > 0; } */
/* { dg-warning {not checked: 'inductive zero'} .+1 } */
/*@ inductive zero (integer n) { case base: zero (0); } */
/* { dg-warning {not checked: ghost code} .+1 } */
/*@ ghost int calls; */
/* { dg-warning {not checked: 'global invariant'} .+1 } */
/*@ global invariant fine: \true; */
/* { dg-warning {not a struct} .+1 } */
/*@ predicate broken (int *p) = p->next; */
/* { dg-warning {must be in the body of a function} .+1 } */
/*@ assert \true; */

/* { dg-warning {did you mean 'requires'} .+1 } */
/*@ requirs n > 0; */
/* { dg-warning {only in a postcondition} .+1 } */
/*@ requires \result > 0; */
/* { dg-warning {not checked: 'decreases'} .+1 } */
/*@ decreases n; */
/* { dg-warning {must be in a behavior} .+1 } */
/*@ assumes n > 0; */
/* { dg-warning {no behavior named 'absent'} .+1 } */
/*@ complete behaviors absent; */
static int
twice (int n)
{
  return 2 * n;
}

int
main (void)
{
  int n = twice (1);
  /* { dg-warning {'missing' is not declared} .+1 } */
  /*@ assert SUM (n, 1) > missing; */
  /* { dg-warning {missing terminating} .+1 } */
  /*@ assert n == 'a; */
  /* { dg-warning {expected ';' at the end} .+1 } */
  /*@ assert n > 0 */
  /* { dg-warning {one direction} .+1 } */
  /*@ assert 0 < n > 1; */
  /* { dg-warning {'abs' is not a predicate} .+1 } */
  /*@ assert abs (n) > 0; */
  /* { dg-warning {is not part of ACSL} .+1 } */
  /*@ assert \vaild (&n); */
  /* { dg-warning {no lower bound} .+1 } */
  /*@ assert \forall integer i; i < n ==> i * i > 9; */
  /* { dg-warning {not checked: the definition of 'size'} .+1 } */
  /*@ assert size > 0; */
  /* { dg-warning {not checked: 'calls'} .+1 } */
  /*@ assert calls > 0; */
  /* { dg-warning {not checked: .*sqrt} .+1 } */
  /*@ assert \sqrt (n) > 1; */
  /* { dg-warning {not checked: statement contracts} .+1 } */
  /*@ ensures n > 0; */
  /* { dg-warning {expected '\)' before ';'} .+2 } */
  /* { dg-report "contract" "n = 2" .+1 } */
  /*@ assert (n > 0; assert n == 1; */
  return n;
}
