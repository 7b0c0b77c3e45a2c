/* Limits on memory and time end the work, and leave the process usable. */

#include "long_work.h"
#include <math.h>
#include <sys/resource.h>

static void options(const sheafstab_bundle *hard) {
    sheafstab_context *context;
    OK(sheafstab_context_new(&context));
    OK(sheafstab_context_set_memory_limit(context, 1 << 20));
    FAILS(long_call(hard, context), SHEAFSTAB_LIMIT, "memory limit");
    OK(sheafstab_context_set_memory_limit(context, 0));
    OK(sheafstab_context_set_time_limit(context, 0.3));
    FAILS(long_call(hard, context), SHEAFSTAB_LIMIT, "time limit");
    /* The clock starts anew with each call. */
    sheafstab_bundle *twisted;
    OK(sheafstab_bundle_twist(hard, 1, context, &twisted));
    sheafstab_bundle_free(twisted);
    FAILS(sheafstab_context_set_time_limit(context, -1), SHEAFSTAB_INVALID_ARGUMENT, "time limit");
    FAILS(sheafstab_context_set_time_limit(context, NAN), SHEAFSTAB_INVALID_ARGUMENT, "time limit");
    OK(sheafstab_context_set_time_limit(context, INFINITY));
    sheafstab_context_free(context);

    const char *limits[][2] = {{"\"time_limit\": 0.3", "time limit"}, {"\"memory_limit\": 1000000", "memory limit"}};
    for (size_t i = 0; i < COUNT(limits); i++) {
        sheafstab_job *job = long_job(limits[i][0]);
        FAILS(sheafstab_job_wait(job, -1), SHEAFSTAB_LIMIT, limits[i][1]);
        sheafstab_job_free(job);
    }
}

/* The budget must notice the cap, since a failed allocation would end the process. */
static void capped_address_space(rlim_t megabytes, uint32_t threads) {
    pid_t child = fork();
    if (child == 0) {
        struct rlimit cap = {megabytes << 20, megabytes << 20};
        sheafstab_matrix *matrix;
        sheafstab_context *context;
        CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
        sheafstab_bundle *hard = bundle_of(HARD), *easy = bundle_of(UNSTABLE);
        OK(sheafstab_context_new(&context));
        OK(sheafstab_context_set_threads(context, threads));
        FAILS(sheafstab_degree_matrix(hard, 1, 150, 950, context, &matrix), SHEAFSTAB_LIMIT, "");
        FAILS(sheafstab_sections_basis(hard, 1, 150, 950, context, NULL, NULL), SHEAFSTAB_LIMIT, "");
        FAILS(sheafstab_sections_basis(easy, 1, 1, 20000, context, NULL, NULL), SHEAFSTAB_LIMIT, "memory");
        check_usable();
        _exit(0);
    }
    check_success(child);
}

static void many_calls(void) {
    sheafstab_bundle *bundle = bundle_of(UNSTABLE), *made;
    size_t before = 0;
    for (int i = 0; i < 10000; i++) {
        sheafstab_job *job;
        OK(sheafstab_job_new("{\"command\": \"twist\", \"twist\": 4}", &job));
        OK(sheafstab_job_add_bundle(job, bundle));
        OK(sheafstab_job_wait(job, -1));
        OK(sheafstab_job_bundle(job, 0, &made));
        sheafstab_job_free(job);
        CHECK(has_type(made, 2, 0));
        if (i == 1000) before = bytes_in_use();
    }
    CHECK(bytes_in_use() < before + (1 << 20));
    sheafstab_bundle_free(bundle);
}

int main(void) {
    const uint32_t caps[][2] = {{60, 1}, {60, 64}, {80, 2}, {130, 8}, {200, 2}, {600, 16}};
    for (size_t i = 0; i < COUNT(caps) && !is_emulated(); i++) capped_address_space(caps[i][0], caps[i][1]);
    sheafstab_bundle *hard = bundle_of(HARD);
    options(hard);
    check_usable();
    many_calls();
    sheafstab_bundle_free(hard);
    return 0;
}
