/* A unit that does not know what is asked of its memory.  */

static char kept[4];
int shared[3];

char *
own_bytes (void)
{
  return kept;
}

void
store (char *p, char value)
{
  *p = value;
}

void
lend (void (*borrow) (char *))
{
  char local[6];
  local[0] = 1;
  borrow (local);
}
