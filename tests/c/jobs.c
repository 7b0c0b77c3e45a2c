/* Requests as jobs, and the handles that pass between them. */

#include "check.h"

static sheafstab_job *job_of(const char *request) {
    sheafstab_job *job;
    OK(sheafstab_job_new(request, &job));
    return job;
}

static bool answers(sheafstab_job *job, const char *words) {
    const char *text;
    OK(sheafstab_job_wait(job, -1));
    OK(sheafstab_job_text(job, &text));
    return strstr(text, words);
}

int main(void) {
    CHECK(sheafstab_abi_version() == SHEAFSTAB_ABI_VERSION && strchr(sheafstab_version(), '.'));
    CHECK(strcmp(sheafstab_status_name(SHEAFSTAB_PENDING), "pending") == 0);
    CHECK(strcmp(sheafstab_status_name(-5), "unknown") == 0);

    sheafstab_curve *curve;
    sheafstab_bundle *bundle, *other;
    const char *text = NULL;
    sheafstab_job *job = job_of("{\"command\": \"curve\", \"problem\": " UNSTABLE "}");
    CHECK(sheafstab_job_text(job, &text) == SHEAFSTAB_PENDING && !text);
    CHECK(answers(job, "\"genus\":3"));
    OK(sheafstab_job_curve(job, &curve));
    FAILS(sheafstab_job_set_curve(job, curve), SHEAFSTAB_INVALID_ARGUMENT, "started");
    FAILS(sheafstab_job_bundle(job, 0, &bundle), SHEAFSTAB_INVALID_ARGUMENT, "out of range");
    sheafstab_job_free(job);

    job = job_of("{\"command\": \"bundle\", \"problem\": {\"matrix\": [[\"x^3\", \"y^3\", \"z^2\"]]}}");
    OK(sheafstab_job_set_curve(job, curve));
    sheafstab_curve_free(curve);
    CHECK(answers(job, "\"degree\":-32"));
    OK(sheafstab_job_bundle(job, 0, &bundle));
    sheafstab_job_free(job);

    job = job_of("{\"command\": \"direct_sum\", \"output\": \"lines\", \"options\": {\"threads\": 1}}");
    OK(sheafstab_job_add_bundle(job, bundle));
    OK(sheafstab_job_add_bundle(job, bundle));
    OK(sheafstab_job_start(job));
    CHECK(answers(job, "\nrank\t4\n"));
    OK(sheafstab_job_cancel(job));
    OK(sheafstab_job_wait_interruptible(job, 0));
    OK(sheafstab_job_bundle(job, 0, &other));
    sheafstab_job_free(job);
    CHECK(has_type(other, 4, -64));

    job = job_of("{\"command\": \"tensor\"}");
    OK(sheafstab_job_add_bundle(job, bundle));
    FAILS(sheafstab_job_wait(job, -1), SHEAFSTAB_INVALID_ARGUMENT, "two bundles");
    FAILS(sheafstab_job_text(job, &text), SHEAFSTAB_INVALID_ARGUMENT, "two bundles");
    sheafstab_job_free(job);

    job = job_of("{\"command\": \"invariants\"}");
    OK(sheafstab_job_add_bundle(job, bundle));
    OK(sheafstab_job_cancel(job));
    FAILS(sheafstab_job_wait(job, -1), SHEAFSTAB_INTERRUPTED, "interrupted");
    sheafstab_job_free(job);

    sheafstab_job_free(job_of("{\"command\": \"invariants\"}"));
    FAILS(sheafstab_job_new("{\"command\": ", &job), SHEAFSTAB_PARSE, "JSON");
    FAILS(sheafstab_job_new("{\"command\": \"dual\", \"twist\": 1}", &job), SHEAFSTAB_INVALID_ARGUMENT, "twist");
    sheafstab_bundle_free(bundle);
    return 0;
}
