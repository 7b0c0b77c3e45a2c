/* Work that outlasts every test, and measures of the process that runs it. */

#ifndef LONG_WORK_H
#define LONG_WORK_H

#include "check.h"
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The Fermat curve of the paper's table, with forms that have no hidden grading. */
#define HARD PLANE(0, "x^9+y^9+z^9", "x^4+y^2*z^2+3*x*y^3, y^4+5*x^3*z, z^4+7*x*y*z^2, x^7")
#define HARD_POWER 18
#define HARD_TWIST 116

static inline int32_t long_call(const sheafstab_bundle *hard, const sheafstab_context *context) {
    return sheafstab_sections_basis(hard, 1, HARD_POWER, HARD_TWIST, context, NULL, NULL);
}

static inline sheafstab_job *long_job(const char *options) {
    char request[1000];
    snprintf(request, sizeof request,
             "{\"command\": \"sections\", \"symmetric\": %d, \"twist\": %d, \"basis\": true, "
             "\"options\": {%s}, \"problem\": %s}",
             HARD_POWER, HARD_TWIST, options, HARD);
    sheafstab_job *job;
    OK(sheafstab_job_new(request, &job));
    return job;
}

/* qemu-user ignores a cap on the address space, and fails where a child starts threads after a fork among threads. */
static inline bool is_emulated(void) { return getenv("SHEAFSTAB_EMULATOR") != NULL; }

static inline void sleep_for(long milliseconds) {
    struct timespec left = {milliseconds / 1000, milliseconds % 1000 * 1000000};
    while (nanosleep(&left, &left)) {}
}

/* Processor time, which other load on the machine does not stretch. */
static inline double seconds_used(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static inline size_t bytes_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static inline void check_usable(void) {
    sheafstab_bundle *bundle = bundle_of(UNSTABLE);
    uint64_t h0;
    OK(sheafstab_h0(bundle, 4, NULL, &h0));
    CHECK(h0 == 1);
    sheafstab_bundle_free(bundle);
}

static inline void check_success(pid_t child) {
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

#endif
