/* Fatal signals.  What no check saw, as in a library built without them,
   still gets a report if it faults:

       puts ((char *) 8);    read at address 0x8, through a null pointer

   A handler of the program's own, installed before or after, is left to do
   its work, and a signal that was merely sent has its default effect.  */

#ifndef MEMCHECK_SIGNALS_H
#define MEMCHECK_SIGNALS_H

/* Install the handlers, and give the calling thread a signal stack.  */
void mc_signals_start (void);

/* Give the calling thread a signal stack until it ends, unless it has one.
   pthread_create and thrd_create do this for each new thread.  */
void mc_signals_add_stack (void);

#endif
