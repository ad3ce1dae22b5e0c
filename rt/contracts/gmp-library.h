/* GMP, loaded on first need, so that other programs run without it:

       mc_gmp ()->add (sum, left, right);  */

#ifndef MEMCHECK_CONTRACTS_GMP_LIBRARY_H
#define MEMCHECK_CONTRACTS_GMP_LIBRARY_H

#include <gmp.h>

#include "compiler.h"

/* Each name follows mpz_.  */
#define MC_GMP_FUNCTIONS(F) \
  F (init) \
  F (clear) \
  F (add) \
  F (sub) \
  F (mul) \
  F (tdiv_q) \
  F (tdiv_r) \
  F (and) \
  F (ior) \
  F (xor) \
  F (mul_2exp) \
  F (fdiv_q_2exp) \
  F (get_str)

struct mc_gmp
{
#define MC_GMP_MEMBER(name) __typeof__ (mpz_##name) *name;
  MC_GMP_FUNCTIONS (MC_GMP_MEMBER)
#undef MC_GMP_MEMBER
};

/* The file to load.  Tests change it.  */
extern MC_HIDDEN const char *mc_gmp_file;

/* See loader.c.  */
__attribute__ ((visibility ("default"))) void *
__memcheck_load_library (const char *file);

/* If the library is missing, this says so and ends the process.  */
const struct mc_gmp *mc_gmp (void);

#endif
