/* A unit as text, for people.  `return p->count + 1' gives

       %1:i32 = load %0(p) number 8    ; 4:11
       %2:i32 = add %1, 1              ; 4:19
       return %2                       ; 4:19  */

#ifndef MEMCHECK_IR_PRINT_H
#define MEMCHECK_IR_PRINT_H

#include <stdio.h>

#include "ir.h"

/* UNIT is valid.  */
void ir_print (FILE *out, const struct ir_unit *unit);

#endif
