/* File calls that ride out interruptions and short counts. Failures leave errno set. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

bool file_write_all(int fd, const void *bytes, size_t size);

/* One read(), which waits for data even if someone has made `fd` non-blocking. */
ssize_t file_read_some(int fd, void *bytes, size_t size);

/* As mkdir -p. */
bool file_make_folders(const char *path);

/* $TMPDIR, or /tmp. */
const char *file_scratch_folder(void);

/* A nameless file in the scratch folder, or -1. */
int file_open_scratch(void);

/* Whether `path` ends in `extension` (".svg"), in any letter case. */
bool file_has_extension(const char *path, const char *extension);

/* As open(), but a folder is an error. */
int file_open_to_read(const char *path);

bool file_is_regular(int fd);

/* Whether `path` names the regular file that is open as `fd`. */
bool file_is_same(int fd, const char *path);
