/* Calls from several threads, and after fork. */

#include "long_work.h"

enum { THREADS = 6 };

static sheafstab_bundle *shared;
static pthread_barrier_t together;

static void compute(void) {
    uint64_t dimension;
    bool semistable = true;
    OK(sheafstab_sections_dimension(shared, 1, 3, 12, true, NULL, &dimension, NULL));
    OK(sheafstab_is_semistable(shared, NULL, &semistable));
    CHECK(dimension == 3 && !semistable);
}

/* Each thread fails in its own words, and must read back those. */
static void *share(void *index) {
    uint64_t composite = 1000 + 2 * (uintptr_t)index;
    char words[20];
    sheafstab_field *field;
    snprintf(words, sizeof words, "%d", (int)composite);
    CHECK(sheafstab_field_new(composite, &field) == SHEAFSTAB_BAD_FIELD);
    pthread_barrier_wait(&together);
    for (int i = 0; i < 10; i++) compute();
    CHECK(strstr(sheafstab_error_message(), words));
    return NULL;
}

static void threads(void) {
    pthread_t threads[THREADS];
    pthread_barrier_init(&together, NULL, THREADS);
    for (uintptr_t i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, share, (void *)i);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
}

static void *await(void *job) {
    FAILS(sheafstab_job_wait(job, -1), SHEAFSTAB_INTERRUPTED, "");
    return NULL;
}

static void cancel_for_two_waiters(void) {
    sheafstab_job *job = long_job("");
    pthread_t waiters[2];
    const char *stage = "";
    for (int i = 0; i < 2; i++) pthread_create(&waiters[i], NULL, await, job);
    for (; !*stage; sleep_for(10)) OK(sheafstab_job_progress(job, &stage, NULL, NULL));
    OK(sheafstab_job_cancel(job));
    for (int i = 0; i < 2; i++) pthread_join(waiters[i], NULL);
    sheafstab_job_free(job);
}

static void fork_between_calls(void) {
    for (int i = 0; i < 20; i++) {
        compute();
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            compute();
            _exit(0);
        }
        check_success(child);
    }
}

static void fork_during_a_job(void) {
    sheafstab_job *running = long_job(""), *ended;
    OK(sheafstab_job_new("{\"command\": \"invariants\"}", &ended));
    OK(sheafstab_job_add_bundle(ended, shared));
    OK(sheafstab_job_wait(ended, -1));
    CHECK(sheafstab_job_wait(running, 100) == SHEAFSTAB_PENDING);
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        FAILS(sheafstab_job_wait(running, -1), SHEAFSTAB_INVALID_ARGUMENT, "fork");
        OK(sheafstab_job_wait(ended, -1));
        sheafstab_job_free(running);
        sheafstab_job_free(ended);
        compute();
        _exit(0);
    }
    CHECK(sheafstab_job_wait(running, 0) == SHEAFSTAB_PENDING);
    sheafstab_job_free(running);
    sheafstab_job_free(ended);
    check_success(child);
}

int main(void) {
    shared = bundle_of(UNSTABLE);
    threads();
    cancel_for_two_waiters();
    if (!is_emulated()) {
        fork_between_calls();
        fork_during_a_job();
    }
    sheafstab_bundle_free(shared);
    return 0;
}
