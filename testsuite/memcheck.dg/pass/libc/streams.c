/* What streams, files and sockets deliver is set.  */

#include "support/check.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

static void
streams (void)
{
  FILE *stream = tmpfile ();
  char *buffer = fresh (256), *line = fresh (9);
  CHECK (setvbuf (stream, buffer, _IOFBF, 256) == 0);
  fwrite (FILL "\0" FILL "\n" FILL "\n" FILL, 7, 1, stream);
  CHECK (buffer[0] == FILL_BYTE);
  rewind (stream);
  CHECK (fgets (line, 9, stream) && line[0] == FILL_BYTE && line[2] == FILL_BYTE);
  size_t size;
  line = NULL;
  CHECK (getline (&line, &size, stream) == 2 && line[0] == FILL_BYTE && size);
  free (line);
  line = fresh (4);
  CHECK (fread (line, 4, 1, stream) == 0 && line[0] == FILL_BYTE);

  struct stat status;
  CHECK (ftruncate (fileno (stream), 0x9d) == 0);
  CHECK (fstat (fileno (stream), &status) == 0 && status.st_size == 0x9d);
  fclose (stream);

  stream = open_memstream (&line, &size);
  fprintf (stream, "%157s", FILL);
  fclose (stream);
  CHECK (size == 0x9d && line[size - 1] == FILL_BYTE);
  free (line);
}

static void
descriptors (void)
{
  int ends[2];
  CHECK (socketpair (AF_UNIX, SOCK_DGRAM, 0, ends) == 0);
  for (int i = 0; i < 4; i++)
    CHECK (write (ends[0], FILL FILL FILL, 3) == 3);

  struct pollfd entry;
  entry.fd = ends[1];
  entry.events = POLLIN;
  CHECK (poll (&entry, 1, 0) == 1 && entry.revents == POLLIN);
  fd_set set;
  FD_ZERO (&set);
  FD_SET (ends[1], &set);
  CHECK (select (ends[1] + 1, &set, NULL, NULL, NULL) == 1);

  char *bytes = fresh (8);
  CHECK (read (ends[1], bytes, 8) == 3 && bytes[2] == FILL_BYTE);
  bytes = fresh (1);
  CHECK (recv (ends[1], bytes, 1, MSG_TRUNC) == 3 && *bytes == FILL_BYTE);
  struct iovec parts[] = { { fresh (2), 2 }, { bytes = fresh (8), 8 } };
  CHECK (readv (ends[1], parts, 2) == 3 && *bytes == FILL_BYTE);
  parts[1].iov_base = bytes = fresh (8);
  struct msghdr message = { .msg_iov = parts, .msg_iovlen = 2 };
  CHECK (recvmsg (ends[1], &message, 0) == 3 && *bytes == FILL_BYTE);

  int type;
  socklen_t size = sizeof type;
  CHECK (getsockopt (ends[0], SOL_SOCKET, SO_TYPE, &type, &size) == 0);
  CHECK (type == SOCK_DGRAM);
}

static void
names (void)
{
  char directory[] = "/tmp/memcheck-XXXXXX", *target = fresh (1);
  CHECK (mkdtemp (directory) && chdir (directory) == 0);
  CHECK (symlink (FILL, "link") == 0);
  CHECK (readlink ("link", target, opaque (99)) == 1 && *target == FILL_BYTE);
  CHECK (unlink ("link") == 0 && chdir ("/") == 0 && rmdir (directory) == 0);

  char *root = fresh (2);
  CHECK (getcwd (root, opaque (99)) == root && strcmp (root, "/") == 0);
  CHECK (realpath ("/.", root) == root && strcmp (root, "/") == 0);
  free (realpath (".", NULL));
  free (getcwd (NULL, 0));
}

int
main (void)
{
  streams ();
  descriptors ();
  names ();
}
