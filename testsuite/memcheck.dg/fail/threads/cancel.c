/* { dg-modes interpret } */
/* { dg-status 69 } */
/* { dg-stderr "cancel.c:10:.*pthread_cancel" } */

#include <pthread.h>

int
main (void)
{
  pthread_cancel (pthread_self ());
}
