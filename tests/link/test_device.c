/* The plant's end with a driver of its own, served from a thread, against the controller's end. */
#include "iadp/device.h"
#include "iadp/link.h"
#include "texts.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

static const iadp_description rig = {
    .name = "rig",
    .plant = {.n = 1, .m = 1, .period = 0.01, .x_min = {-1}, .x_max = {1}, .u_max = {1}},
    .states = {{.name = "x"}},
    .inputs = {{.name = "u"}},
    .lockstep = true,
    .realtime = true};

static _Atomic double arrived;
static atomic_int made_safe;
static _Atomic uint64_t dropped;
static iadp_device *device;
static pthread_t thread;
static iadp_link *controller;
static iadp_reading reading;
static iadp_error error;

static bool describe(void *user, const cJSON *options, iadp_description *description, cJSON *extra,
                     iadp_error *problem) {
    (void)user;
    *description = rig;
    cJSON_AddStringToObject(extra, "colour", "red");
    return iadp_json_member(options, "mass") == NULL || iadp_fail(problem, "the mass is fixed");
}

static iadp_read_result read_or_drop(void *user, iadp_reading *sample, iadp_error *problem) {
    (void)user;
    (void)problem;
    return sample->seq == dropped ? IADP_READ_DROPPED : IADP_READ_OK;
}

static bool write_input(void *user, const double *u, iadp_error *problem) {
    (void)user;
    return u[0] != 0.75 || iadp_fail(problem, "overcurrent");
}

static bool make_safe(void *user, iadp_error *problem) {
    (void)user;
    (void)problem;
    made_safe++;
    return true;
}

static void arrival(void *user, double fraction) {
    (void)user;
    arrived = fraction;
}

static void *serve(void *unused) {
    iadp_device_serve(device);
    return unused;
}

static int set_up(void **state) {
    (void)state;
    const iadp_driver driver = {.describe = describe,
                                .read = read_or_drop,
                                .write = write_input,
                                .arrival = arrival,
                                .make_safe = make_safe};
    made_safe = 0;
    dropped = UINT64_MAX;
    device = iadp_device_open(&driver, &(iadp_device_options){.bind = "tcp://127.0.0.1:*"}, &error);
    assert_non_null(device);
    controller = iadp_link_open(iadp_device_endpoint(device), NULL, &error);
    return pthread_create(&thread, NULL, serve, NULL);
}

static int tear_down(void **state) {
    (void)state;
    assert_true(iadp_link_stop(controller, 10));
    iadp_link_close(controller);
    iadp_device_interrupt(device);
    pthread_join(thread, NULL);
    iadp_device_close(device);
    return 0;
}

static void expect(iadp_link_event event) {
    assert_int_equal(iadp_link_receive(controller, 10000, &reading, &error), event);
}

static void start(iadp_clock clock, double period) {
    iadp_link_start(controller, &rig.plant, &(iadp_start){clock, period, .watchdog = 20});
    expect(IADP_LINK_SAMPLE);
}

static void describing_carries_extras_and_refusals(void **state) {
    (void)state;
    iadp_description description;
    cJSON *message;
    cJSON *options = json("{'mass':2}");
    assert_int_equal(iadp_link_describe(controller, options, 10, &description, &message, &error),
                     IADP_DESCRIBE_REFUSED);
    assert_string_equal(error.message, "the mass is fixed");
    assert_int_equal(iadp_link_describe(controller, NULL, 10, &description, &message, &error),
                     IADP_DESCRIBED);
    assert_prints(cJSON_DetachItemFromObject(message, "colour"), "'red'");
    cJSON_Delete(message);
    cJSON_Delete(options);
}

static void hardware_in_lockstep_lets_each_period_pass(void **state) {
    (void)state;
    dropped = 2;
    start(IADP_LOCKSTEP, 0.02);
    double before = iadp_now();
    for (int i = 0; i < 2; i++) {
        iadp_link_command(controller, reading.seq, (double[]){0.1 + 0.2});
        expect(IADP_LINK_SAMPLE);
        assert_near(reading.sample.u[0], 0.1 + 0.2, 0);
    }
    assert_int_equal(reading.seq, 3);
    assert_true(iadp_now() - before >= 0.06);

    iadp_link_command(controller, reading.seq, (double[]){0.75});
    expect(IADP_LINK_FAULT);
    assert_string_equal(error.message, "overcurrent");
    assert_int_equal(made_safe, 2);
}

static void real_time_reports_the_mean_input_and_late_commands(void **state) {
    (void)state;
    start(IADP_REALTIME, 0.05);
    expect(IADP_LINK_SAMPLE);
    uint64_t before = reading.seq;
    usleep(10000);
    iadp_link_command(controller, 0, (double[]){1});
    while (reading.late == 0) {
        before = reading.seq;
        expect(IADP_LINK_SAMPLE);
    }
    assert_true(reading.round_trip >= 0.05 && arrived > 0);
    /* If this machine stalled over a sample, the command was in force for a whole period. */
    bool whole = reading.seq > before + 1 && reading.sample.u[0] == 1;
    assert_near(reading.sample.u[0], whole ? 1 : 1 - arrived, 1e-12);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(describing_carries_extras_and_refusals),
        TEST(hardware_in_lockstep_lets_each_period_pass),
        TEST(real_time_reports_the_mean_input_and_late_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
