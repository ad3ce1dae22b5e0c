/* A generator of random.h.  A case sets, copies and tests a few cells, by way
   of helpers that GCC can or cannot inline, and has one bug:

       T a, b, *h = malloc (sizeof *h);
       if (zero) put_far_3 (&a, 157);
       copy_3 (&b, &a);
       if (BAD) sum += test_3 (&b);

   A model follows which cells are set, so all other tests are of those.  */

#include "random.h"

#define CELLS 7

/* Scalars, the members of two structs, and a block.  */
static const char *const cells[CELLS]
    = { "a", "b", "s.x", "s.y", "t.x", "t.y", "h[0]" };
enum
{
  S = 2,
  T = 4
};

struct model
{
  int number;
  bool is_set[CELLS];
  /* The helpers that this case uses, as a suffix, and how often.  */
  const char *far;
  int far_share;
};

static void
write_helpers (int number, const char *suffix, const char *attribute,
               const char *capture)
{
  printf ("static %s void put%s_%d (T *p, T v) { %s *p = v; }\n", attribute,
          suffix, number, capture);
  printf ("static %s void copy%s_%d (T *p, T *q) { %s *p = *q; }\n", attribute,
          suffix, number, capture);
  printf ("static %s void assign%s_%d (S *p, S *q) { %s *p = *q; }\n",
          attribute, suffix, number, capture);
  printf ("static %s int test%s_%d (T *p) { %s\n"
          "if (*p == (T) 157) return zero + 1;\n"
          "return zero; }\n",
          attribute, suffix, number, capture);
}

static void
write_call (const struct model *model, const char *helper)
{
  printf ("%s%s_%d (", helper, below (8) < model->far_share ? model->far : "",
          model->number);
}

static void
write_test (const struct model *model, int cell)
{
  if (below (2))
    {
      printf ("if (%s == (T) 157) sum += zero + 1;\n", cells[cell]);
      return;
    }
  printf ("sum += ");
  write_call (model, "test");
  printf ("&%s);\n", cells[cell]);
}

static void
write_step (struct model *model)
{
  int to = below (CELLS), from = below (CELLS), action = below (7);
  bool runs = below (4);
  if (action >= 5 && runs && !model->is_set[from])
    action = 0;
  printf ("%s ", runs ? PICK ("", "", "if (!zero)",
                              "if (__builtin_expect (!zero, 0))",
                              "for (int i = zero; i < 2; i++)")
                      : "if (zero)");

  bool is_set[CELLS];
  for (int i = 0; i < CELLS; i++)
    is_set[i] = model->is_set[i];
  const char *value = PICK ("1", "157", "157 + zero", "0x9d9d9d9d + zero");
  switch (action)
    {
    case 0:
      printf ("%s = (T) (long) (%s);\n", cells[to], value);
      is_set[to] = true;
      break;
    case 1:
      write_call (model, "put");
      printf ("&%s, (T) (long) (%s));\n", cells[to], value);
      is_set[to] = true;
      break;
    case 2:
      printf ("%s = %s%s;\n", cells[to], cells[from], PICK ("", " + 1"));
      is_set[to] = is_set[from];
      break;
    case 3:
      write_call (model, "copy");
      printf ("&%s, &%s);\n", cells[to], cells[from]);
      is_set[to] = is_set[from];
      break;
    case 4:
      to = below (2) ? S : T, from = S + T - to;
      write_call (model, "assign");
      puts (to == S ? "&s, &t);" : "&t, &s);");
      is_set[to] = is_set[from], is_set[to + 1] = is_set[from + 1];
      break;
    default:
      write_test (model, from);
    }
  for (int i = 0; runs && i < CELLS; i++)
    model->is_set[i] = is_set[i];
}

static const char *
write_bug (const struct model *model)
{
  int cell = below (CELLS);
  if (!model->is_set[cell])
    {
      printf ("if (BAD) ");
      write_test (model, cell);
      return "uninitialized";
    }
  bool expires = below (2);
  printf ("{ T *stale; { T inner; stale = &inner;\n");
  write_call (model, "put");
  printf ("stale + BAD * %d, (T) 1); }\nif (BAD) sum += ", !expires);
  write_call (model, "test");
  puts ("stale); }");
  return expires ? "use-after-scope" : "out-of-bounds";
}

static const char *
write_case (int number)
{
  struct model model
      = { number, .far = PICK ("_far", "_far", "_kept"), below (4) };
  printf ("typedef %s type_%d;\n#define T type_%d\n"
          "typedef struct { T x; %s T y; } pair_%d;\n#define S pair_%d\n",
          PICK ("unsigned char", "unsigned short", "unsigned", "unsigned long",
                "double", "char *"),
          number, number, PICK ("", "char gap;"), number, number);
  write_helpers (number, "", "inline", "");
  write_helpers (number, "_far", "FAR", "");
  write_helpers (number, "_kept", "FAR", "kept = p;");

  printf ("static unsigned long case_%d (void) {\nunsigned long sum = 0;\n"
          "T a, b, *h = malloc (sizeof *h); S s, t;\n",
          number);
  for (int i = 2 + below (14); i > 0; i--)
    write_step (&model);
  const char *kind = write_bug (&model);
  for (int i = 0; i < CELLS; i++)
    if (model.is_set[i])
      write_test (&model, i);
  puts ("free (h);\nreturn sum;\n}\n#undef T\n#undef S");
  return kind;
}

int
main (int argc, char **argv)
{
  return generate (argc, argv, write_case);
}
