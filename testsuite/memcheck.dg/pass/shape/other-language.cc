/* { dg-shape unknown "C only" * } */

struct node
{
  node *next;
  virtual ~node () { delete next; }
};

int
main ()
{
  delete new node ();
}
