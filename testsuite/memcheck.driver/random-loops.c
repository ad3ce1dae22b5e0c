/* A generator of random.h.  A case is a block, a chain of calls, a loop and
   one bug:

       unsigned *a = malloc (7 * sizeof *a);
       for (short i = 20; i > 2; i -= 3, round++)
         { if (round == 3) break;  sum += a[i + -14 + BAD * -1]; }

   The loop is first run here, and the block is made to fit just the elements
   that it touches.  So the least slip is an error, and a loop that leaves
   early would overrun if it did not.  */

#include "random.h"

#define MAX_ROUNDS 64

enum bug
{
  SHIFTED,
  SHORT,
  SKIPS_END,
  FREED,
  EXPIRED,
  UNSET,
  BUGS
};
enum shape
{
  UNEQUAL,
  WALKING,
  RISING,
  FALLING,
  NESTED,
  WRAPPING,
  SHAPES
};
enum storage
{
  HEAP,
  LOCAL,
  VLA,
  GLOBAL,
  MEMBER,
  STORAGES
};

struct plan
{
  int number;
  enum bug bug;
  enum shape shape;
  enum storage storage;
  /* The calls between the block and the loop.  */
  int depth;
  bool has_bits, is_signed;
  /* What is added to the loop's constants: nothing, or an opaque 0.  */
  const char *blur;
  int first, step, rounds, columns;
  /* Rounds that are a multiple of PERIOD have no access, unless it is 0.  */
  int period;
  /* The round that leaves, and the one in which the block dies, or -1.  */
  int exit_round, fatal_round;
  /* Of the indices that are touched: the least, their span, and one.  */
  int least, length, victim;
};

static int
index_in (const struct plan *plan, int round)
{
  int rising = plan->first + round * plan->step;
  switch (plan->shape)
    {
    case FALLING:
      return plan->first + (plan->rounds - round) * plan->step;
    case NESTED:
      return round / plan->columns * plan->first
             + round % plan->columns * plan->step;
    case WRAPPING:
      return plan->is_signed ? (int8_t)rising : (uint8_t)rising;
    default:
      return rising;
    }
}

static void
fit_block (struct plan *plan)
{
  int touched[MAX_ROUNDS] = { 0 }, count = 0;
  for (int round = 0; round < plan->rounds && round != plan->exit_round;
       round++)
    if (!plan->period || round % plan->period)
      touched[count++] = round;
  int round = count ? touched[below (count)] : 0;
  int least = index_in (plan, round), greatest = least;
  for (int i = 0; i < count; i++)
    {
      int index = index_in (plan, touched[i]);
      least = index < least ? index : least;
      greatest = index > greatest ? index : greatest;
    }
  plan->least = least;
  plan->length = greatest - least + 1;
  plan->victim = index_in (plan, round) - least;
  plan->fatal_round = plan->shape != WALKING && below (2) ? round : -1;
}

static struct plan
make_plan (int number)
{
  struct plan plan = { .number = number, .exit_round = -1 };
  plan.bug = below (3) ? below (BUGS) : SHIFTED;
  plan.shape = below (plan.bug == SKIPS_END ? RISING : SHAPES);
  plan.storage = plan.bug == FREED || plan.bug == EXPIRED
                     ? HEAP
                     : below (plan.bug == UNSET ? GLOBAL : STORAGES);
  /* A pointer that walks a member has only the bounds of its block.  */
  if (plan.storage == MEMBER && plan.shape == WALKING)
    plan.storage = LOCAL;
  plan.depth = plan.storage == MEMBER || below (2) ? 0 : 1 + below (3);
  plan.has_bits = !below (plan.bug == UNSET ? 2 : 8);
  plan.is_signed = below (2);
  plan.blur = PICK ("", " + zero", " + zero");
  plan.step = plan.bug == SKIPS_END || below (2) ? 2 + below (3) : 1;
  plan.first = 4 + below (12);
  plan.columns = 2 + below (5);
  plan.rounds = plan.shape == NESTED ? plan.columns * (2 + below (8))
                                     : 4 + below (100 / plan.step / 2);
  if (plan.shape == WRAPPING)
    plan.first = (plan.is_signed ? INT8_MAX : UINT8_MAX) - below (plan.rounds);
  if (plan.bug != SKIPS_END)
    {
      plan.period = below (3) ? 0 : 2 + below (3);
      plan.exit_round = below (3) ? -1 : 3 + below (plan.rounds - 3);
    }
  fit_block (&plan);
  if (plan.bug == SHORT && plan.length == 1)
    plan.bug = SHIFTED;
  return plan;
}

/* The statement that ends the life of what `a' points to.  */
static void
write_death (const struct plan *plan)
{
  if (plan->bug == FREED)
    printf ("%s (BAD ? a : NULL);\n",
            PICK ("free", "release", "release_far", "release_by_pointer"));
  else if (below (2))
    printf ("{ T inner[%d];\nmemset (inner, 1, sizeof inner);\n"
            "T *old = a; a = inner; sum += a[0] FIELD; if (!BAD) a = old; }\n",
            plan->length);
  else
    printf ("a = %s (a);\n", PICK ("expire", "expire_far"));
}

static void
write_head (const struct plan *plan, int shift, int slip)
{
  const char *type = PICK ("int", "int", "unsigned", "long", "size_t", "short",
                           "unsigned char", "signed char");
  int first = plan->first, step = plan->step;
  int end = first + plan->rounds * step, skip = plan->bug == SKIPS_END;
  printf ("int end = %d - BAD * %d%s;\n", end, skip, plan->blur);
  switch (plan->shape)
    {
    case UNEQUAL:
      printf ("for (%s i = %d; i != end; i += %d", type, first, step);
      break;
    case WALKING:
      printf ("for (T *p = a + (%d + BAD * %d), *stop = p + (end - %d);"
              " p %s stop; p += %d",
              first + shift, slip, first, skip ? "!=" : PICK ("!=", "<"),
              step);
      break;
    case RISING:
      printf ("for (%s i = %d; i %s; i += %d", type, first,
              PICK ("< end", "<= end - 1"), step);
      break;
    case FALLING:
      printf ("for (%s i = end; i > %d; i -= %d", type, first, step);
      break;
    case NESTED:
      printf ("int rows = %d%s, columns = %d%s;\n"
              "for (%s row = 0; row < rows; row++)\n"
              "for (int j = 0, i = row * %d; j < columns; j++, i += %d",
              plan->rounds / plan->columns, plan->blur, plan->columns,
              plan->blur, type, first, step);
      break;
    default:
      printf ("int count = %d%s;\n"
              "for (%s char i = %d; round < count; i += %d",
              plan->rounds, plan->blur,
              plan->is_signed ? "signed" : "unsigned", first, step);
    }
  puts (", round++) {");
}

static void
write_loop (const struct plan *plan)
{
  static const int distances[] = { 1, 1, 1, 2, 9, 300, 1000000 };
  int slip = distances[below (sizeof distances / sizeof *distances)];
  slip *= plan->bug != SHIFTED ? 0 : below (2) ? 1 : -1;
  /* A pointer to a global may be the end of unchecked data before it.  */
  if (plan->storage == GLOBAL && (plan->depth || plan->shape == WALKING))
    slip = abs (slip);
  bool dies = plan->bug == FREED || plan->bug == EXPIRED;
  printf ("int round = 0, last = %d%s;\n", plan->exit_round, plan->blur);
  if (below (2))
    puts ("sum += a[0] FIELD;");
  if (dies && plan->fatal_round < 0)
    write_death (plan);

  write_head (plan, -plan->least, slip);
  if (plan->exit_round >= 0)
    printf ("if (%s) goto done;\n",
            PICK ("round == last", "round * round >= last * last"));
  if (dies && plan->fatal_round >= 0)
    {
      printf ("if (round == %d)\n", plan->fatal_round);
      write_death (plan);
    }
  if (plan->period)
    printf ("if (round %% %d)\n", plan->period);
  fputs (plan->bug == UNSET ? PICK ("ADD", "TEST")
                            : PICK ("ADD", "TEST", "SET", "FLIP", "STAIN"),
         stdout);
  if (plan->shape == WALKING)
    puts (" (p[0] FIELD);");
  else
    printf (" (a[i + %d + BAD * %d] FIELD);\n", -plan->least, slip);
  if (!below (3))
    puts ("sum += a[0] FIELD;");
  puts ("}\ndone:");
}

/* Each link moves the pointer within its block, and the next moves it back. */
static int
write_chain (const struct plan *plan)
{
  int offset = 0;
  for (int link = 1; link <= plan->depth; link++)
    {
      int inner = offset;
      offset = below (plan->length);
      printf ("%s unsigned long link_%d_%d (T *a) {\n"
              "unsigned long sum = 0;\na -= %d;\n",
              PICK ("static", "static inline", "static FAR", ""), plan->number,
              link, offset);
      if (link == 1)
        write_loop (plan);
      else
        printf ("sum += a[0] FIELD;\nsum += link_%d_%d (a + %d);\n",
                plan->number, link - 1, inner);
      puts ("return sum;\n}");
    }
  return offset;
}

static void
write_plan (const struct plan *plan)
{
  static const char *const declarations[STORAGES] = {
    [HEAP] = "T *block = malloc ((LENGTH + zero) * sizeof (T)), *a = block;",
    [LOCAL] = "T a[LENGTH];",
    [VLA] = "T a[LENGTH + zero];",
    [GLOBAL] = "static T a[LENGTH];",
    [MEMBER] = ("struct { long before; T array[LENGTH]; long after; } s;\n"
                "#define a s.array")
  };
  printf ("#define T %s\n#define FIELD %s\n#define LENGTH (%d - BAD * %d)\n",
          plan->has_bits ? "struct bits"
                         : PICK ("unsigned char", "short", "unsigned", "long"),
          plan->has_bits ? ".bit" : "", plan->length, plan->bug == SHORT);
  int offset = write_chain (plan);
  printf ("static unsigned long case_%d (void) {\nunsigned long sum = 0;\n%s\n"
          "for (int k = 0; k < LENGTH; k++) {\n%s"
          "if (!BAD || k != %d) a[k] FIELD = k * 37 + %d;\n}\n",
          plan->number, declarations[plan->storage],
          plan->has_bits ? "a[k].low = k;\n" : "",
          plan->bug == UNSET ? plan->victim : -1, below (256));
  if (plan->depth)
    printf ("sum += link_%d_%d (a + %d);\n", plan->number, plan->depth,
            offset);
  else
    write_loop (plan);
  printf ("sum += a[%d] FIELD;\n%sreturn sum;\n}\n"
          "#undef a\n#undef T\n#undef FIELD\n#undef LENGTH\n",
          plan->bug == SHORT || plan->bug == UNSET ? 0 : plan->victim,
          plan->storage == HEAP ? "free (block);\n" : "");
}

static const char *
write_case (int number)
{
  static const char *const kinds[BUGS]
      = { [SHIFTED] = "out-of-bounds",   [SHORT] = "out-of-bounds",
          [SKIPS_END] = "out-of-bounds", [FREED] = "use-after-free",
          [EXPIRED] = "use-after-scope", [UNSET] = "uninitialized" };
  struct plan plan = make_plan (number);
  write_plan (&plan);
  return kinds[plan.bug];
}

int
main (int argc, char **argv)
{
  return generate (argc, argv, write_case);
}
