void
add_through (int **place, int amount)
{
  **place += amount;
}
