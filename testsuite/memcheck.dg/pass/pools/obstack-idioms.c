/* Random work on obstacks, with each way to grow, shrink and free.  */
/* { dg-modes native } */
/* { dg-like-unchecked } */

#define _GNU_SOURCE 1
#include <obstack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

enum
{
  MAX_OBJECTS = 200,
  MAX_SIZE = 300
};

static struct object
{
  unsigned char *bytes;
  size_t size;
} objects[MAX_OBJECTS];
static unsigned long sum;

static __attribute__ ((noinline)) void
write_bytes (void *to, size_t size)
{
  for (size_t i = 0; i < size; i++)
    ((unsigned char *)to)[i] = random () % 2 ? 0x9d : random ();
}

static void
grow (struct obstack *stack, int may_print)
{
  unsigned char bytes[MAX_SIZE];
  int size = (int)(random () % MAX_SIZE);
  write_bytes (bytes, size);
  switch (random () % 8)
    {
    case 0:
      obstack_grow0 (stack, bytes, size);
      break;
    case 1:
      obstack_1grow (stack, obstack_object_size (stack) % 2 ? '\x9d' : 1);
      break;
    case 2:
      obstack_blank (stack, size);
      write_bytes ((char *)obstack_next_free (stack) - size, size);
      break;
    case 3:
      obstack_make_room (stack, size);
      write_bytes (obstack_next_free (stack), size);
      obstack_blank_fast (stack, size);
      break;
    case 4:
      obstack_blank_fast (stack, -(int)(obstack_object_size (stack) / 2));
      break;
    case 5:
      if (may_print)
        obstack_printf (stack, "\x9d%*d", size, size);
      break;
    case 6:
      if (obstack_object_size (stack) % sizeof size == 0)
        obstack_int_grow (stack, size);
      break;
    default:
      obstack_grow (stack, bytes, size);
    }
}

static void
read_object (const struct object *object)
{
  for (const unsigned char *end = object->bytes + object->size;
       end > object->bytes;)
    if (*--end > 100)
      sum = sum * 31 + *end;
}

static void
work (struct obstack *stack, int may_print)
{
  int count = 0;
  for (int step = 0; step < 1500; step++)
    if (count < MAX_OBJECTS && (count == 0 || random () % 8))
      {
        for (long i = random () % 4; i > 0; i--)
          grow (stack, may_print);
        objects[count].size = obstack_object_size (stack);
        objects[count++].bytes = obstack_finish (stack);
        read_object (&objects[random () % count]);
      }
    else
      {
        count -= 1 + (int)(random () % 3 ? 0 : random () % count);
        struct object *last = &objects[count];
        last->size = random () % 2 ? 0 : last->size / 2;
        obstack_free (stack, last->bytes + last->size);
        count += last->size > 0;
        /* An object that is cut short may leave the next unaligned.  */
        obstack_finish (stack);
      }
  obstack_free (stack, NULL);
}

/* One block is kept for the next request, whatever that is for.  */
static void *
reuse (void *spare, long size)
{
  void *block = *(void **)spare;
  *(void **)spare = NULL;
  return realloc (block, size);
}

static void
keep (void *spare, void *block)
{
  free (*(void **)spare);
  *(void **)spare = block;
  write_bytes ((char *)block + 32, 64);
}

int
main (void)
{
  struct obstack stack;
  obstack_init (&stack);
  work (&stack, 0);
  obstack_begin (&stack, 512);
  obstack_alignment_mask (&stack) = 0;
  work (&stack, 1);
  void *spare = NULL;
  obstack_specify_allocation_with_arg (&stack, 256, 8, reuse, keep, &spare);
  work (&stack, 0);
  free (spare);
  printf ("%lu\n", sum);
}
