/* For `convert`: runs an input at full speed into a history of its own, which is litter. */
#pragma once

#include <limits.h>
#include <stdint.h>

/* `argv` is the user's own; `keeps` holds bits of enum keep. Sets `history` to the new file's
 * path, and returns the run's exit status. */
int scratch_run(int argc, char *const argv[], uint32_t keeps, char history[PATH_MAX]);
