#include "monitor/errand.h"

#include "common/file.h"
#include "common/process.h"
#include "common/text.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHOWN_NS (8 * NS_PER_S)

static void give_up(struct errand *errand)
{
    if (errand->child > 0) {
        (void)kill(errand->child, SIGKILL); /* it is our child */
        (void)process_wait(errand->child);
        close(errand->messages_fd);
    }
    *errand = (struct errand){0};
}

static pid_t start_ingest(const char *run_name, const char *command, int messages_fd)
{
    char name[NAME_SIZE];
    text_copy(name, sizeof name, run_name);
    char *const argv[] = {"plotsim", "ingest", "--format", "commands", "--name", name, NULL};
    const int input_fd = memfd_create("plotsim-command", MFD_CLOEXEC);
    if (input_fd < 0) {
        return -1;
    }
    struct process_start start = process_start("ingest", argv);
    start.fds[STDIN_FILENO] = input_fd;
    start.fds[STDOUT_FILENO] = start.fds[STDERR_FILENO] = messages_fd;
    const bool is_written =
        file_write_all(input_fd, command, strlen(command)) && lseek(input_fd, 0, SEEK_SET) == 0;
    const pid_t child = is_written ? process_spawn(&start) : -1;
    close(input_fd);
    return child;
}

void errand_send(struct errand *errand, const char *run_name, const char *command)
{
    give_up(errand);
    const int fd = memfd_create("plotsim-verdict", MFD_CLOEXEC);
    const pid_t child = fd < 0 ? -1 : start_ingest(run_name, command, fd);
    if (child > 0) {
        *errand = (struct errand){.child = child, .messages_fd = fd};
        text_copy(errand->verdict, sizeof errand->verdict, command);
        return;
    }
    text_append(errand->verdict, sizeof errand->verdict, "cannot send: %s", strerror(errno));
    if (fd >= 0) {
        close(fd);
    }
}

/* The place, "stdin:1", would only puzzle. */
static void take_message(struct errand *errand)
{
    char message[sizeof errand->verdict] = "";
    if (pread(errand->messages_fd, message, sizeof message - 1, 0) <= 0) {
        text_copy(message, sizeof message, "it was not carried out");
    }
    message[strcspn(message, "\n")] = '\0';
    const char *marker = strstr(message, "error: ");
    text_copy(errand->verdict, sizeof errand->verdict,
              marker ? marker + strlen("error: ") : message);
}

void errand_check(struct errand *errand, int64_t wall_ns)
{
    if (errand->answered_ns && wall_ns - errand->answered_ns > SHOWN_NS) {
        *errand = (struct errand){0};
    }
    int status;
    if (errand->child <= 0 || waitpid(errand->child, &status, WNOHANG) <= 0) {
        return;
    }
    errand->child = 0;
    errand->answered_ns = wall_ns;
    errand->was_accepted = WIFEXITED(status) && WEXITSTATUS(status) == EXIT_OK;
    if (!errand->was_accepted) {
        take_message(errand);
    }
    close(errand->messages_fd);
}
