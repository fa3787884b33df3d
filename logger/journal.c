#include "logger/journal.h"

#include "common/number.h"
#include "common/report.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>

enum { LINE_ROOM = 24 << 10, BUFFER_BYTES = 128 << 10 };

bool journal_open(struct text_file *journal, const char *path)
{
    *journal = (struct text_file){.folder_fd = AT_FDCWD,
                                  .name = memory_copy_text(path),
                                  .shown = memory_copy_text(path),
                                  .keeps_open = true};
    if (!text_file_open(journal, BUFFER_BYTES)) {
        return false;
    }
    if (journal->is_regular && flock(journal->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        report_error(path, "another run is writing this journal; name another with --journal");
        return false;
    }
    return true;
}

static char *write_point(char *out, const char *label, struct point point)
{
    out = number_write(stpcpy(stpcpy(out, label), " ("), point.x);
    return stpcpy(number_write(stpcpy(out, ", "), point.y), ")");
}

static char *write_outline(char *out, const struct outline *outline)
{
    static const char *const openings[] = {
        [OUTLINE_TRAVEL] = "travel from",
        [OUTLINE_LINE] = "line from",
        [OUTLINE_CLOCKWISE] = "clockwise arc from",
        [OUTLINE_ANTICLOCKWISE] = "anticlockwise arc from",
        [OUTLINE_CURVE] = "curve from",
        [OUTLINE_DOT] = "dot at",
    };
    out = write_point(out, openings[outline->kind], outline->from);
    if (outline->kind != OUTLINE_DOT) {
        out = write_point(out, " to", outline->to);
    }
    if (outline->kind == OUTLINE_CLOCKWISE || outline->kind == OUTLINE_ANTICLOCKWISE) {
        out = write_point(out, ", centre", outline->centre);
    }
    return out;
}

static char *write_text(char *out, const char *text, size_t room)
{
    return out + text_make_visible(out, room, text, strlen(text));
}

bool journal_add(struct text_file *journal, const struct event_line *event)
{
    if (!text_file_make_room(journal, LINE_ROOM)) {
        return false;
    }
    const char *text = event->strings;
    const char *error = text + strlen(text) + 1;
    char *out = journal->cursor;
    out += snprintf(out, NUMBER_SIZE, "%s%" PRId64 ": ", *error ? "! " : "", event->line);
    out = write_text(out, text, LINE_ROOM * 3 / 4);
    if (event->outline.kind != OUTLINE_NONE) {
        out = write_outline(stpcpy(out, *text ? " -> " : ""), &event->outline);
    }
    if (*error) {
        const bool follows = *text || event->outline.kind != OUTLINE_NONE;
        out = write_text(stpcpy(out, follows ? " -> rejected: " : "rejected: "), error,
                         LINE_ROOM / 8);
    }
    *out++ = '\n';
    journal->cursor = out;
    return true;
}
