/* Contracts on prototypes, whose parameters have names of their own.  */

#define LIBRARY_LIMIT 100

/*@ requires room: \valid (bytes + (0 .. count - 1));
    ensures \forall integer i; 0 <= i < count ==> bytes[i] == value; */
void library_fill (char *bytes, int count, char value);

/*@ requires number < LIBRARY_LIMIT;
    ensures \result == number + 1; */
int library_next (int number);

/*@ requires count > 0; */
int library_first (int count, ...);

int (*library_next_address (void)) (int);
