/* Labels, rules, and what a set of rules can derive.  */

#include "grammar.h"

#include <string.h>

#include "numbers.h"

const struct shape_rule *
shape_next_rule (const struct shape_run *run,
                 const struct shape_grammar *grammar, uint32_t from)
{
  for (; from < run->rules->count; from = (from | 63) + 1)
    {
      uint64_t rest = grammar->words[from / 64] >> from % 64;
      if (rest)
        return &run->rules->items[from + __builtin_ctzll (rest)];
    }
  return NULL;
}

static void
flip (const struct shape_run *run, struct shape_grammar *grammar,
      const struct shape_rule *rule)
{
  size_t number = rule - run->rules->items;
  grammar->words[number / 64] ^= shape_bit (number % 64);
}

static void
refuse (struct shape_run *run)
{
  shape_doubt (run, "the heap has too many kinds of block to summarize");
}

uint8_t
shape_label (struct shape_run *run, struct shape_label label)
{
  struct shape_rules *rules = run->rules;
  for (uint32_t i = 1; i <= rules->label_count; i++)
    if (memcmp (&rules->labels[i], &label, sizeof label) == 0)
      return i;
  if (rules->label_count + 1 == SHAPE_MAX_LABELS)
    {
      refuse (run);
      return 0;
    }
  rules->labels[++rules->label_count] = label;
  return rules->label_count;
}

/* Whether A and B are equal in the first SIZE bytes of each atom.  */
static bool
are_alike (const struct shape_rule *a, const struct shape_rule *b, size_t size)
{
  if (a->label != b->label || a->atoms.count != b->atoms.count
      || memcmp (&a->block.form, &b->block.form, sizeof a->block.form) != 0)
    return false;
  for (uint32_t i = 0; i < a->atoms.count; i++)
    if (memcmp (&a->atoms.items[i], &b->atoms.items[i], size) != 0)
      return false;
  return true;
}

/* The run's own copy of RULE, or null.  */
static const struct shape_rule *
intern (struct shape_run *run, const struct shape_rule *rule)
{
  struct shape_rules *rules = run->rules;
  uint32_t family = rules->count;
  for (uint32_t i = 0; i < rules->count; i++, run->work += i % 2)
    if (are_alike (&rules->items[i], rule,
                   offsetof (struct shape_atom, range)))
      {
        if (are_alike (&rules->items[i], rule, sizeof (struct shape_atom)))
          return &rules->items[i];
        family = rules->items[i].family;
      }
  if (rules->count == SHAPE_MAX_RULES)
    {
      refuse (run);
      return NULL;
    }

  struct shape_rule *added = &rules->items[rules->count++];
  *added = (struct shape_rule){ .label = rule->label,
                                .block = rule->block,
                                .family = family };
  added->atoms.count = rule->atoms.count;
  added->atoms.items
      = shape_keep (run, rule->atoms.count, sizeof (struct shape_atom));
  for (uint32_t i = 0; i < rule->atoms.count; i++)
    {
      struct shape_atom atom = added->atoms.items[i] = rule->atoms.items[i];
      uint64_t bit = shape_bit (atom.label);
      added->has_parent |= atom.kind == SHAPE_ATOM_PARENT;
      added->children |= atom.kind == SHAPE_ATOM_CHILD ? bit : 0;
      added->boxes |= atom.kind == SHAPE_ATOM_BOX ? bit : 0;
      added->shared |= atom.kind == SHAPE_ATOM_SHARED ? bit : 0;
    }
  return added;
}

/* A grammar has at most one rule of each family.  */
static bool
include (struct shape_run *run, struct shape_grammar *grammar,
         const struct shape_rule *rule)
{
  SHAPE_FOR_EACH_RULE (old, run, grammar)
    if (old == rule)
      return false;
    else if (old->family == rule->family)
      {
        struct shape_atom atoms[SHAPE_MAX_ATOMS];
        struct shape_rule joined = *old;
        joined.atoms.items = atoms;
        for (uint32_t i = 0; i < old->atoms.count; i++)
          {
            atoms[i] = old->atoms.items[i];
            atoms[i].range = shape_widen (
                atoms[i].range, rule->atoms.items[i].range, atoms[i].size);
          }
        if (are_alike (old, &joined, sizeof *atoms)
            || !(rule = intern (run, &joined)))
          return false;
        flip (run, grammar, old);
        break;
      }
  flip (run, grammar, rule);
  return true;
}

void
shape_add_rule (struct shape_run *run, struct shape_grammar *grammar,
                const struct shape_rule *rule)
{
  if ((rule = intern (run, rule)))
    include (run, grammar, rule);
}

bool
shape_unite (struct shape_run *run, struct shape_grammar *grammar,
             const struct shape_grammar *more)
{
  struct shape_grammar missing;
  bool has_changed = false;
  for (int i = 0; i < SHAPE_MAX_RULES / 64; i++)
    missing.words[i] = more->words[i] & ~grammar->words[i];
  SHAPE_FOR_EACH_RULE (rule, run, &missing)
    {
      has_changed |= include (run, grammar, rule);
      run->work += 4;
    }
  return has_changed;
}

void
shape_adopt (struct shape_run *run, struct shape_grammar *grammar,
             const struct shape_object *summary, uint8_t label)
{
  shape_unite (run, grammar, &summary->grammar);
  if (label != summary->form.root)
    SHAPE_FOR_EACH_RULE (rule, run, &summary->grammar)
      if (rule->label == summary->form.root)
        {
          struct shape_rule renamed = *rule;
          renamed.label = label;
          shape_add_rule (run, grammar, &renamed);
        }
}

uint64_t
shape_closed_labels (struct shape_run *run,
                     const struct shape_grammar *grammar)
{
  uint64_t closed = 0, before;
  do
    {
      before = closed;
      SHAPE_FOR_EACH_RULE (rule, run, grammar)
        {
          closed |= rule->children & ~closed ? 0 : shape_bit (rule->label);
          run->work++;
        }
    }
  while (closed != before);
  return closed;
}

bool
shape_can_close (const struct shape_rule *rule, uint64_t closed,
                 uint32_t spared)
{
  for (uint32_t i = 0; i < rule->atoms.count; i++)
    if (i != spared && rule->atoms.items[i].kind == SHAPE_ATOM_CHILD
        && !(closed & shape_bit (rule->atoms.items[i].label)))
      return false;
  return true;
}

uint64_t
shape_open_labels (struct shape_run *run, const struct shape_grammar *grammar,
                   uint64_t closed, uint8_t exit)
{
  uint64_t open = 0, before;
  do
    {
      before = open;
      SHAPE_FOR_EACH_RULE (rule, run, grammar)
        {
          /* The way to the exit is the one child that cannot be closed.  */
          uint64_t ways = rule->children & (open | shape_bit (exit));
          uint64_t forced = rule->children & ~closed;
          if (forced ? !(forced & (forced - 1)) && (forced & ways) : ways)
            open |= shape_bit (rule->label);
          run->work++;
        }
    }
  while (open != before);
  return open;
}

uint64_t
shape_trim (struct shape_run *run, struct shape_object *summary)
{
  uint64_t used = shape_bit (summary->form.root), shared = 0, before;
  do
    {
      before = used;
      SHAPE_FOR_EACH_RULE (rule, run, &summary->grammar)
        {
          if (used & shape_bit (rule->label))
            used |= rule->children | rule->boxes;
          run->work++;
        }
    }
  while (used != before);

  SHAPE_FOR_EACH_RULE (rule, run, &summary->grammar)
    if (used & shape_bit (rule->label))
      shared |= rule->shared;
    else
      flip (run, &summary->grammar, rule);
  return shared;
}

void
shape_classify (struct shape_run *run, struct shape_object *summary)
{
  const struct shape_grammar *grammar = &summary->grammar;
  uint8_t exit = summary->form.exit;
  uint64_t inner = 0, ways = 0;
  if (exit)
    ways = shape_bit (exit) | shape_open_labels (run, grammar, ~0ULL, exit);
  SHAPE_FOR_EACH_RULE (rule, run, grammar)
    inner |= rule->children;
  summary->is_two_way = summary->holds_back = true;
  SHAPE_FOR_EACH_RULE (rule, run, grammar)
    if (!rule->has_parent && (!exit || (rule->children & ways)))
      {
        summary->is_two_way &= !(inner & shape_bit (rule->label));
        summary->holds_back &= rule->label != summary->form.root;
      }
}
