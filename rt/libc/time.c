/* Clocks, calendars and sleeping.  */

#include <stddef.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <wchar.h>

#include "libc/answer.h"
#include "libc/wrapper.h"

/* The room that asctime_r and ctime_r assume.  */
#define DATE_SIZE 26

MC_WRAP (time_t, time, (time_t * now), (now), MC_FILLS (now))
MC_WRAP (clock_t, times, (struct tms * spent), (spent), MC_FILLS (spent))
MC_WRAP_IF (result == 0, int, gettimeofday,
            (struct timeval * now, struct timezone *zone), (now, zone),
            MC_FILLS (now), MC_FILLS (zone))
MC_WRAP_IF (result != 0, int, timespec_get, (struct timespec * now, int base),
            (now, base), MC_FILLS (now))

#define ASK(name, type) \
  MC_WRAP_IF (result == 0, int, name, (int which, type *value), \
              (which, value), MC_FILLS (value))

ASK (clock_gettime, struct timespec)
ASK (clock_getres, struct timespec)
ASK (getitimer, struct itimerval)
MC_WRAP_IF (result == 0, int, setitimer,
            (int which, const struct itimerval *value, struct itimerval *old),
            (which, value, old), MC_USES (value), MC_FILLS (old))

/* These have no rules, and are wrapped for what MC_BEGIN saves.  */
MC_WRAP (unsigned, sleep, (unsigned seconds), (seconds))
MC_WRAP (int, usleep, (unsigned microseconds), (microseconds))
MC_WRAP (int, pause, (void), ())

/* What remains is stored only if the sleep is cut short.  */
MC_WRAP_IF (result != 0, int, nanosleep,
            (const struct timespec *span, struct timespec *rest), (span, rest),
            MC_USES (span), MC_FILLS (rest))
MC_WRAP_IF (result != 0, int, clock_nanosleep,
            (clockid_t id, int flags, const struct timespec *span,
             struct timespec *rest),
            (id, flags, span, rest), MC_USES (span), MC_FILLS (rest))

/* Calendars.  */

#define BREAK_DOWN(name) \
  MC_WRAP (struct tm *, name, (const time_t *when), (when), MC_USES (when)) \
  MC_WRAP_IF (result, struct tm *, name##_r, \
              (const time_t *when, struct tm *date), (when, date), \
              MC_USES (when), MC_FILLS (date))

BREAK_DOWN (gmtime)
BREAK_DOWN (localtime)

/* The members from the second to the year decide the result.  */
#define NORMALIZE(name) \
  MC_WRAP (time_t, name, (struct tm * date), (date), \
           mc_uses (call, date, offsetof (struct tm, tm_wday)), \
           MC_FILLS (date))

NORMALIZE (mktime)
NORMALIZE (timegm)

MC_WRAP (char *, asctime, (const struct tm *date), (date), MC_READS (date))
MC_WRAP (char *, ctime, (const time_t *when), (when), MC_USES (when))
MC_WRAP_STRING_ANSWER (asctime_r, (const struct tm *date, char *buffer),
                       DATE_SIZE, (date, answer.start), MC_READS (date))
MC_WRAP_STRING_ANSWER (ctime_r, (const time_t *when, char *buffer), DATE_SIZE,
                       (when, answer.start), MC_USES (when))

/* The format decides which members are used.  A result of 0 can be an empty
   string, whose terminator is never MC_FILL but must reach the array.  */
#define FORMAT(name, character) \
  MC_WRAP_ANSWER ( \
      mc_has_answered (call, &answer, \
                       mc_min ((result + 1) * sizeof *buffer, answer.size)), \
      size_t, name, \
      (character * buffer, size_t size, const character *format, \
       const struct tm *date), \
      mc_array_size (size, sizeof *buffer), \
      (answer.start, answer.size / sizeof *buffer, format, date), \
      mc_uses_text (call, format, MC_NO_LIMIT, sizeof *format), \
      MC_READS (date))

FORMAT (strftime, char)
FORMAT (wcsftime, wchar_t)

/* The format decides which members are set, so all count as set.  */
MC_WRAP (char *, strptime,
         (const char *text, const char *format, struct tm *date),
         (text, format, date), mc_uses_string (call, text),
         mc_uses_string (call, format), MC_FILLS (date))
