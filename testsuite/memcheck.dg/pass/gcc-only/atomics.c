/* Atomic operations at each size.  */
/* { dg-options "-mcx16 -latomic" } */

#include <assert.h>
#include <stdatomic.h>
#include <stdlib.h>

#define CHECK_SIZE(type) \
  ({ \
    type x, expected = 1, top = (type)1 << (sizeof x * 8 - 1); \
    __atomic_store_n (&x, top, __ATOMIC_RELAXED); \
    assert (__atomic_fetch_sub (&x, 1, __ATOMIC_SEQ_CST) == top); \
    assert (__atomic_and_fetch (&x, 6, __ATOMIC_SEQ_CST) == 6); \
    assert (__atomic_nand_fetch (&x, 3, __ATOMIC_SEQ_CST) == (type)~2); \
    assert (__sync_add_and_fetch (&x, 7) == 4); \
    assert (__sync_fetch_and_or (&x, 1) == 4); \
    assert (__sync_xor_and_fetch (&x, 12) == 9); \
    assert (!__atomic_compare_exchange_n (&x, &expected, 2, 0, 5, 5)); \
    assert (expected == 9); \
    assert (__atomic_compare_exchange_n (&x, &expected, 2, 0, 5, 5)); \
    assert (__sync_val_compare_and_swap (&x, 1, 3) == 2); \
    assert (__sync_bool_compare_and_swap (&x, 2, 3)); \
    assert (__atomic_exchange_n (&x, top, __ATOMIC_SEQ_CST) == 3); \
    assert (__atomic_load_n (&x, __ATOMIC_ACQUIRE) == top); \
  })

int
main (void)
{
  CHECK_SIZE (unsigned char);
  CHECK_SIZE (unsigned short);
  CHECK_SIZE (unsigned);
  CHECK_SIZE (unsigned long);
  CHECK_SIZE (unsigned __int128);

  atomic_flag flag = ATOMIC_FLAG_INIT;
  assert (!atomic_flag_test_and_set (&flag));
  assert (atomic_flag_test_and_set (&flag));
  atomic_flag_clear (&flag);
  assert (!atomic_flag_test_and_set (&flag));
  atomic_thread_fence (memory_order_seq_cst);

  _Atomic double sum = 1;
  sum /= 4;
  assert (sum == .25 && atomic_is_lock_free (&sum));

  int *_Atomic block = calloc (2, sizeof (int));
  assert (*++block == 0);
  free (atomic_exchange (&block, NULL) - 1);
  return 0;
}
