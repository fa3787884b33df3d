/* plotsim-monitor: a live run, or a stored one, on a terminal. */
#include "common/clock.h"
#include "common/process.h"
#include "common/report.h"
#include "common/summary.h"
#include "monitor/dashboard.h"
#include "monitor/once.h"

#include <stdlib.h>

static int print_once(struct watcher *watcher, bool as_json)
{
    struct scene scene = {.sketch = memory_zeroed(1, sizeof(struct sketch))};
    watcher_update(watcher, &scene, clock_now_ns());
    if (as_json) {
        summary_write_json(stdout, &scene.snapshot);
    } else {
        once_write_text(stdout, &scene);
    }
    snapshot_free(&scene.snapshot);
    free(scene.sketch);
    return report_finish_output(EXIT_OK);
}

static int watch(const struct options *options)
{
    if (options->operand) {
        report_error(NULL, "'%s' needs --replay if it is a stored run, or --name if a live one",
                     options->operand);
        return EXIT_NOT_RUN;
    }
    struct watcher watcher;
    if (!watcher_open(&watcher, options->name)) {
        return EXIT_NOT_RUN;
    }
    const int status = options->once || options->json ? print_once(&watcher, options->json)
                                                      : dashboard_run(&watcher, NULL);
    live_close(&watcher.run);
    return status;
}

static int play(const struct options *options)
{
    if (options->once || options->json || options->name) {
        report_error(NULL, "--once, --json and --name are for a live run, not for --replay");
        return EXIT_NOT_RUN;
    }
    struct replay replay;
    const int status =
        replay_open(&replay, options_history_path(options), options->operand, options->speed)
            ? dashboard_run(NULL, &replay)
            : EXIT_NOT_RUN;
    playback_close(&replay.playback);
    return status;
}

int main(int argc, char *argv[])
{
    struct options options;
    process_init();
    if (!options_parse(&options, argc, argv)) {
        return EXIT_NOT_RUN;
    }
    if (options.help) {
        puts("\nOn the dashboard, '?' lists the keys.");
        return report_finish_output(EXIT_OK);
    }
    return options.replay ? play(&options) : watch(&options);
}
