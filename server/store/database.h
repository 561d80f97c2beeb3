/* Opening the database file, and bringing it up to this release's format. */
#ifndef SERVER_STORE_DATABASE_H
#define SERVER_STORE_DATABASE_H

#include "store/sql.h"

#include <limits.h>

/* Names a file that belongs to the database, the same by whichever link the database is reached. */
void database_companion(const char *path, const char *suffix, char name[PATH_MAX]);

/* Takes the lock that keeps a second server off this database, and returns its descriptor, or -1.
 * It is a file of its own, because closing a descriptor of the database would drop SQLite's locks.
 */
int database_lock(const char *path, failure *why);

/* The one connection that writes. It creates or migrates the file, and leaves one that is newer
 * or somebody else's untouched. A `durable` one waits for the disk at each commit. */
sqlite3 *database_open_writer(const char *path, bool durable, failure *why);

/* A connection that only reads, for one thread. Close it with sqlite3_close. */
sqlite3 *database_open_reader(const char *path, failure *why);

#endif
