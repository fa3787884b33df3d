/* A source's end of its lane. The calling thread sends requests; a second one takes the verdicts,
 * so that they show at once even while the first waits for input. */
#pragma once

#include "common/live.h"
#include "common/requests.h"
#include "ingest/input.h"
#include "ingest/messages.h"

struct feed {
    struct live_run run;
    uint32_t lane;
    struct messages messages;

    /* Called once the run is over, on the second thread, whatever the first is doing. It must end
     * the process. */
    void (*on_run_over)(void *context);
    void *context;

    struct ring_writer requests;
    sem_t synced;
    bool paused;
    int64_t batch_wall_ns;
};

/* Set `run`, `on_run_over` and `context` first. A guest claims a lane of its own. Reports a
 * failure. */
bool feed_open(struct feed *feed, bool is_guest);

/* Where a request cannot be sent because the run is over, the calling thread sleeps for good. */

void feed_command(struct feed *feed, int64_t line, const struct input_line *text,
                  const struct command *command, bool recorded);

struct remark {
    int64_t line;
    const char *text;
    size_t length;
    const char *error; /* empty if there is none */
    struct outline outline;
    bool is_command, recorded;
};
void feed_remark(struct feed *feed, const struct remark *remark);

void feed_select_pen(struct feed *feed, int64_t line, uint32_t number);
void feed_stride(struct feed *feed, const struct stride *stride);

/* What follows has arrived just now; and that was all for now. */
void feed_arrival(struct feed *feed);
void feed_pause(struct feed *feed);

/* Calls the two above as the input's lines arrive. */
struct input_watcher feed_watcher(struct feed *feed);

/* Both wait until the sim has dealt with all that was sent, and the verdicts are in. */
void feed_sync(struct feed *feed);
void feed_end(struct feed *feed);

void feed_warn(struct feed *feed, int64_t line, const char *text);

_Noreturn void feed_await_run_over(void);
