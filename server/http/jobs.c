#include "server/http/jobs.h"

#include <sys/resource.h>
#include <unistd.h>

enum { STACK_BYTES = 1 << 20, NICENESS = 19 };

static void finish(struct job *job)
{
    /* The job belongs to its connection, and may be gone as soon as that resumes. */
    struct jobs *jobs = job->jobs;
    MHD_resume_connection(job->connection);
    pthread_mutex_lock(&jobs->mutex);
    jobs->running--;
    pthread_cond_signal(&jobs->finished);
    pthread_mutex_unlock(&jobs->mutex);
}

static void *run_in_background(void *context)
{
    struct job *job = context;
    setpriority(PRIO_PROCESS, (id_t)gettid(), NICENESS);
    job->run(job->context);
    finish(job);
    return NULL;
}

static bool spawn(struct job *job)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int error = pthread_create(&thread, &attributes, run_in_background, job);
    pthread_attr_destroy(&attributes);
    return error == 0;
}

bool job_start(struct job *job)
{
    struct jobs *jobs = job->jobs;
    pthread_mutex_lock(&jobs->mutex);
    bool may_start = !jobs->are_stopping;
    jobs->running += may_start;
    pthread_mutex_unlock(&jobs->mutex);
    if (!may_start)
        return false;

    MHD_suspend_connection(job->connection);
    if (!spawn(job)) {
        /* Holding up the other connections is better than cutting a download short. */
        job->run(job->context);
        finish(job);
    }
    return true;
}

void jobs_stop(struct jobs *jobs)
{
    pthread_mutex_lock(&jobs->mutex);
    jobs->are_stopping = true;
    while (jobs->running > 0)
        pthread_cond_wait(&jobs->finished, &jobs->mutex);
    pthread_mutex_unlock(&jobs->mutex);
}
