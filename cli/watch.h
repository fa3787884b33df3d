/* What the user sees while a run goes: the dashboard, or a progress line. */
#pragma once

#include "cli/pipeline.h"

/* Before the start. If a dashboard or a progress line will be shown, the stages' messages are
 * held back, to be passed on when the screen is free. Reports a failure. */
bool watch_prepare(struct pipeline *pipeline, const struct options *options);

/* Waits for the pipeline's end, and for the dashboard to be left if there is one. */
void watch_run(struct pipeline *pipeline, bool with_dashboard);
