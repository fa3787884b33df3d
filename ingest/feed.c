#include "ingest/feed.h"

#include "common/clock.h"
#include "common/report.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    TEXT_SIZE = MAX_COMMAND_BYTES + 256,
    /* A writer that never lets the pipe run dry must not stop time for good. */
    LONGEST_BATCH_NS = 250 * 1000 * 1000,
};

static void take_verdicts(struct feed *feed, struct ring_reader *verdicts)
{
    for (const struct record *record; (record = ring_peek(verdicts)); ring_skip(verdicts, record)) {
        const struct verdict *verdict = (const void *)record;
        if (record->kind == VERDICT_REJECTED) {
            messages_error(&feed->messages, verdict->line, verdict->error);
        } else {
            (void)sem_post(&feed->synced); /* it is never more than one ahead */
        }
    }
    ring_release(verdicts);
}

static void *listen_to_sim(void *context)
{
    struct feed *feed = context;
    struct segment *segment = feed->run.segment;
    struct ring_reader verdicts = ring_reader(segment_verdict_ring(segment, feed->lane));
    struct bell *bell = verdicts.ring.reader_bell;
    for (bool over = false; !over;) {
        bell_arm(bell);
        over = atomic_load(&segment->sim_done);
        if (over || ring_expect(&verdicts, 1)) {
            bell_disarm(bell);
        } else {
            bell_sleep(bell, NEVER_NS);
        }
        take_verdicts(feed, &verdicts);
    }
    feed->on_run_over(feed->context);
    return NULL;
}

/* If all of a run is killed at once, nobody is left to tell a guest. */
static void *watch_for_death(void *context)
{
    struct feed *feed = context;
    live_await_death(&feed->run);
    if (!live_is_alive(&feed->run)) {
        segment_mark_sim_done(feed->run.segment);
    }
    return NULL;
}

static bool start_thread(void *(*work)(void *), struct feed *feed)
{
    pthread_t thread;
    errno = pthread_create(&thread, NULL, work, feed);
    return (errno == 0 && (errno = pthread_detach(thread)) == 0) ||
           report_errno(NULL, "cannot start a thread");
}

static bool join_as_guest(struct feed *feed)
{
    struct segment *segment = feed->run.segment;
    if (!live_claim_lane(&feed->run, &feed->lane)) {
        report_error(NULL, "the run has %d sources already, which is the limit", MAX_SOURCES);
        return false;
    }
    if (!start_thread(watch_for_death, feed)) {
        return false;
    }
    struct lane *lane = &segment->lanes[feed->lane];
    const uint32_t ticket = atomic_fetch_add(&lane->joined, 1) + 1;
    bell_ring(&segment->sim_bell);
    for (;;) {
        bell_arm(&lane->verdict_bell);
        if (atomic_load(&lane->welcomed) == ticket) {
            return true;
        }
        if (atomic_load(&segment->sim_done)) {
            report_error(NULL, "the run '%s' has ended", segment->setup.name);
            return false;
        }
        bell_sleep(&lane->verdict_bell, NEVER_NS);
    }
}

bool feed_open(struct feed *feed, bool is_guest)
{
    messages_init(&feed->messages);
    if (is_guest && !join_as_guest(feed)) {
        return false;
    }
    feed->requests = ring_writer(segment_request_ring(feed->run.segment, feed->lane));
    feed->paused = is_guest;
    return (sem_init(&feed->synced, 0, 0) == 0 || report_errno("semaphore", "cannot create")) &&
           start_thread(listen_to_sim, feed);
}

_Noreturn void feed_await_run_over(void)
{
    for (;;) {
        pause();
    }
}

static inline void *add_request(struct feed *feed, enum request_kind kind, size_t size)
{
    if (!ring_has_room(&feed->requests, size) &&
        !ring_await_room(&feed->requests, size, &feed->run.segment->sim_done)) {
        feed_await_run_over();
    }
    return ring_append(&feed->requests, kind, size);
}

void feed_command(struct feed *feed, int64_t line, const struct input_line *text,
                  const struct command *command, bool recorded)
{
    char valid[TEXT_SIZE];
    const size_t size = text_make_valid(valid, sizeof valid, text->text, text->length) + 1;
    struct request_command *request = add_request(feed, REQUEST_COMMAND, sizeof *request + size);
    request->line = line;
    request->recorded = recorded;
    request->command = *command;
    memcpy(request->text, valid, size);
}

void feed_remark(struct feed *feed, const struct remark *remark)
{
    char valid[TEXT_SIZE + MESSAGE_SIZE];
    size_t size = text_make_valid(valid, TEXT_SIZE, remark->text, remark->length) + 1;
    size += text_make_valid(valid + size, MESSAGE_SIZE, remark->error, strlen(remark->error)) + 1;
    struct request_remark *request = add_request(feed, REQUEST_REMARK, sizeof *request + size);
    request->line = remark->line;
    request->recorded = remark->recorded;
    request->is_command = remark->is_command;
    request->outline = remark->outline;
    memcpy(request->strings, valid, size);
}

void feed_select_pen(struct feed *feed, int64_t line, uint32_t number)
{
    struct request_select_pen *request = add_request(feed, REQUEST_SELECT_PEN, sizeof *request);
    request->line = line;
    request->number = number;
}

void feed_stride(struct feed *feed, const struct stride *stride)
{
    struct request_stride *request = add_request(feed, REQUEST_STRIDE, sizeof *request);
    request->stride = *stride;
}

void feed_arrival(struct feed *feed)
{
    if (feed->paused) {
        feed->paused = false;
        feed->batch_wall_ns = clock_now_ns();
        struct request_arrival *request = add_request(feed, REQUEST_ARRIVAL, sizeof *request);
        request->wall_ns = feed->batch_wall_ns;
    }
}

void feed_pause(struct feed *feed)
{
    if (!feed->paused) {
        feed->paused = true;
        add_request(feed, REQUEST_PAUSE, sizeof(struct record));
        ring_publish(&feed->requests);
    }
}

/* What is in the pipe by the time the last lines are parsed has arrived together with them. */
static void before_read(void *context, int fd)
{
    struct feed *feed = context;
    const bool more_is_waiting = poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, 0) > 0;
    if (!more_is_waiting || clock_now_ns() - feed->batch_wall_ns > LONGEST_BATCH_NS) {
        feed_pause(feed);
    }
}

static void after_read(void *context)
{
    feed_arrival(context);
}

struct input_watcher feed_watcher(struct feed *feed)
{
    return (struct input_watcher){feed, before_read, after_read};
}

static void ask(struct feed *feed, enum request_kind kind)
{
    add_request(feed, kind, sizeof(struct record));
    ring_publish(&feed->requests);
    (void)TEMP_FAILURE_RETRY(sem_wait(&feed->synced)); /* a signal is all that can go wrong */
}

void feed_sync(struct feed *feed)
{
    ask(feed, REQUEST_SYNC);
}

void feed_end(struct feed *feed)
{
    ask(feed, REQUEST_END);
}

void feed_warn(struct feed *feed, int64_t line, const char *text)
{
    if (messages_warn(&feed->messages, line, text)) {
        atomic_fetch_add(&feed->run.segment->warnings, 1);
    }
}
