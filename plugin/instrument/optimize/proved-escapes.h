/* A pointer to bytes that the program accesses, or just past them, is not
   stray.  So its escape needs no test:

       s->next = p + 1;          ESCAPE <p, p + 1>       goes
       *p = c;                   ACCESS <p, p, size 1>  */

#ifndef MEMCHECK_PROVED_ESCAPES_H
#define MEMCHECK_PROVED_ESCAPES_H

#include "gcc-compat.h"

namespace memcheck
{

/* Needs dominators.  */
void remove_proved_escapes (function *fun);

}

#endif
