/* Usage: measure REPORT SECONDS COMMAND...
 *
 * Runs the command, kills it after SECONDS, and writes its elapsed time, processor time, peak memory
 * and exit status to REPORT. A child's peak memory starts from its parent's, so the parent is small.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static pid_t child;
static volatile sig_atomic_t expired;

static void expire(int number) {
    (void)number;
    expired = 1;
    kill(child, SIGKILL);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    if (count < 4) return 2;
    double start = now();
    child = fork();
    if (child < 0) return 2;
    if (child == 0) {
        execvp(arguments[3], arguments + 3);
        perror(arguments[3]);
        _exit(127);
    }
    struct sigaction action = {.sa_handler = expire, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &action, NULL);
    alarm(atoi(arguments[2]));
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0) return 2;
    double elapsed = now() - start;
    alarm(0);
    double busy = usage.ru_utime.tv_sec + usage.ru_stime.tv_sec + 1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
    FILE *report = fopen(arguments[1], "w");
    if (!report) return 2;
    fprintf(report, "%f %f %ld %d %d\n", elapsed, busy, usage.ru_maxrss, status, expired);
    return fclose(report) ? 2 : 0;
}
