/* Sweeps step the library directly, so the served plant must give the very same bits. */
#include "bench.h"
#include "iadp/link.h"

#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t spawn(const char *model, char *endpoint) {
    char parent[16];
    snprintf(parent, sizeof parent, "%d", (int)getpid());
    char *const command[] = {IADP_SIM_PROGRAM, "--model", (char *)model, "--bind", endpoint,
                             "--parent",       parent,    "--quiet",     NULL};
    pid_t child = 0;
    assert_int_equal(posix_spawn(&child, command[0], NULL, NULL, command, environ), 0);
    return child;
}

static void assert_same_bits(const iadp_plant *plant, const iadp_reading *a,
                             const iadp_reading *b) {
    const size_t size = plant->n * sizeof(double);
    assert_int_equal(a->seq, b->seq);
    assert_near(a->sample.t, b->sample.t, 0);
    assert_memory_equal(a->sample.x, b->sample.x, size);
    assert_memory_equal(a->sample.u, b->sample.u, plant->m * sizeof(double));
    assert_memory_equal(a->sample.dx, b->sample.dx, size);
    assert_memory_equal(a->truth, b->truth, size);
    assert_int_equal(a->sample.has_terms, b->sample.has_terms);
    if (a->sample.has_terms) {
        assert_memory_equal(a->sample.terms.f, b->sample.terms.f, size);
    }
}

static void compare_runs(iadp_link *link, const char *model) {
    static const char options[] = "'noise':0.01,'delay':2,'lag':0.01,'random_load':0.3,"
                                  "'drop_probability':0.2,'send_dx':true,"
                                  "'change':{'time':0.1,'gain':-1}";
    bench direct = open_bench(model, options, 0.002);
    cJSON *json = parse(options);
    const iadp_start start = {
        .period = 0.002, .watchdog = 20, .seed = 1, .options = json, .wants_terms = true};
    iadp_description served;
    iadp_error error;
    assert_int_equal(iadp_link_describe(link, json, 20, &served, NULL, &error), IADP_DESCRIBED);
    assert_true(iadp_link_start(link, &served.plant, &start));
    for (int k = 0; k < 100; k++) {
        iadp_reading reading;
        assert_int_equal(iadp_link_receive(link, 20000, &reading, &error), IADP_LINK_SAMPLE);
        assert_same_bits(&served.plant, &reading, &direct.reading);
        const double u = 30 * sin(k) * reading.sample.x[0];
        assert_true(iadp_link_command(link, reading.seq, (const double[]){u, u}));
        do {
            hold(&direct, u, 1);
        } while (!direct.delivered);
    }
    assert_true(iadp_link_stop(link, 20));
    cJSON_Delete(json);
    close_bench(&direct);
}

TEST(lockstep_over_a_socket_matches_the_library) {
    char folder[] = "/tmp/iadp-sim-XXXXXX", endpoint[64];
    assert_non_null(mkdtemp(folder));
    snprintf(endpoint, sizeof endpoint, "ipc://%s/plant", folder);
    for (size_t index = 0; iadp_sim_model_name(index) != NULL; index++) {
        const pid_t child = spawn(iadp_sim_model_name(index), endpoint);
        iadp_error error;
        iadp_link *link = iadp_link_open(endpoint, NULL, &error);
        assert_non_null(link);
        compare_runs(link, iadp_sim_model_name(index));
        iadp_link_close(link);

        int status = -1;
        kill(child, SIGTERM);
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
    }
    assert_int_equal(rmdir(folder), 0);
}

RUN_TESTS(cmocka_unit_test(lockstep_over_a_socket_matches_the_library))
