/* An inline function that checked and unchecked objects both define.  */

template <typename element>
__attribute__ ((noinline)) void
fill (element *items, int count, element value)
{
  for (int i = 0; i < count; i++)
    items[i] = value;
}
