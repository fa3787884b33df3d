/* Copies the history's write-ahead log into the database on a second thread, so that the logger
 * does not wait for the disk meanwhile. A checkpoint that fails loses nothing and is not reported:
 * the rows stay in the log for the next one. */
#pragma once

#include <pthread.h>
#include <sqlite3.h>
#include <stdbool.h>

struct checkpoints {
    const char *path;
    int done_pages; /* the length of the log when the last one began */
    bool is_busy;
    pthread_t thread;
};

/* Takes the place of the connection's automatic checkpoints. */
void checkpoints_attach(struct checkpoints *checkpoints, sqlite3 *db);

/* Call it before the connection is closed. */
void checkpoints_await(struct checkpoints *checkpoints);
