/* Files that people may try, and that plotsim cannot read. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* What the file is and what to do about it, or NULL if it may be readable. `bytes` is its start.
 * Where `must_be_text`, any binary data is foreign. The result is static. */
const char *foreign_hint(const char *bytes, size_t size, const char *path, bool must_be_text);
