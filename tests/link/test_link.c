/* The controller's end, against a bare ROUTER that plays the plant. */
#include "iadp/link.h"
#include "texts.h"

#include <glob.h>
#include <sched.h>
#include <unistd.h>
#include <zmq.h>

enum {
    PATIENCE_MS = 10000
};

static char endpoint[64];
static void *context;
static void *router;
static char peer[256];
static size_t peer_length;
static char run[64];
static iadp_link *controller;
static iadp_reading reading;
static iadp_error error;

static void open_plant(void) {
    context = zmq_ctx_new();
    router = zmq_socket(context, ZMQ_ROUTER);
    zmq_setsockopt(router, ZMQ_RCVTIMEO, &(int){PATIENCE_MS}, sizeof(int));
    zmq_setsockopt(router, ZMQ_LINGER, &(int){0}, sizeof(int));
    assert_int_equal(zmq_bind(router, endpoint), 0);
}

static void close_plant(void) {
    zmq_close(router);
    zmq_ctx_term(context);
}

static const char *hear(void) {
    static char text[1024];
    int length = zmq_recv(router, peer, sizeof peer, 0);
    assert_in_range(length, 1, sizeof peer);
    peer_length = (size_t)length;
    memset(text, 0, sizeof text);
    assert_in_range(zmq_recv(router, text, sizeof text, 0), 1, sizeof text - 1);
    return text;
}

static void say_bytes(const char *bytes, size_t length) {
    zmq_send(router, peer, peer_length, ZMQ_SNDMORE);
    zmq_send(router, bytes, length, 0);
}

/* `members` follow the run's token. */
static void say(const char *members) {
    char text[512];
    size_t length = (size_t)snprintf(text, sizeof text, "{'run':'%s',%s}", run, members);
    say_bytes(quoted(text), length);
}

static void start(void) {
    const iadp_plant plant = {.n = 2, .m = 1};
    assert_true(iadp_link_start(controller, &plant, &(iadp_start){.period = 1, .watchdog = 5}));
    cJSON *message = json(hear());
    const char *token = cJSON_GetStringValue(iadp_json_member(message, "run"));
    assert_string_not_equal(token, run);
    snprintf(run, sizeof run, "%s", token);
    cJSON_Delete(message);
}

static iadp_link_event next_event(void) {
    iadp_link_event event = IADP_LINK_QUIET;
    for (int waited = 0; event == IADP_LINK_QUIET && waited < PATIENCE_MS; waited += 2) {
        event = iadp_link_receive(controller, 2, &reading, &error);
    }
    return event;
}

static int set_up(void **state) {
    (void)state;
    snprintf(endpoint, sizeof endpoint, "ipc://@iadp-test-link-%d", getpid());
    open_plant();
    controller = iadp_link_open(endpoint, NULL, &error);
    start();
    say("'type':'sample','seq':5,'t':1,'x':[1,2],'u':[3]");
    assert_int_equal(next_event(), IADP_LINK_SAMPLE);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    iadp_link_close(controller);
    close_plant();
    return 0;
}

static void stale_messages_are_dropped_and_counted(void **state) {
    (void)state;
    static const char foreign[] = "{'type':'fault','run':'another','message':'no'}";
    say("'type':'sample','seq':5,'t':2,'x':[1,2],'u':[3]");
    say("'type':'sample','seq':4,'t':0,'x':[1]");
    say_bytes(quoted(foreign), strlen(foreign));
    say("'type':'news'");
    say(" 'u' : [ -0.0 ], 'more':{'x':[[]]},'dx':null,'late':'very','x':[7,8],'t':3,'seq':9.0,"
        "'\\u0074ype':'sample'");
    assert_int_equal(next_event(), IADP_LINK_SAMPLE);
    assert_true(reading.seq == 9 && signbit(reading.sample.u[0]) && !reading.sample.has_dx);
    assert_near(reading.sample.x[1], 8, 0);
    assert_int_equal(iadp_link_stale_count(controller), 3);
    assert_int_equal(iadp_link_receive(controller, 0, &reading, &error), IADP_LINK_QUIET);

    assert_true(iadp_link_command(controller, 9, (double[]){0.1 + 0.2}));
    assert_contains(hear(), quoted("'seq':9,'u':[0.30000000000000004]}"));
}

static void each_bad_sample_names_its_cause(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"'type':'sample','seq':6,'t':2,'x':[NaN,2],'u':[3]", "NaN"},
        {"'type':'sample','seq':6,'t':2,'x':[1e999,2],'u':[3]", "x has an entry that is not"},
        {"'type':'sample','seq':6,'t':2,'x':[null,2],'u':[3]", "x has an entry that is not"},
        {"'type':'sample','seq':6,'t':2,'x':[1,2],'u':['3']", "u has an entry that is not"},
        {"'type':'sample','seq':6,'t':2,'x':[1],'u':[3]", "x has length 1"},
        {"'type':'sample','seq':6,'t':2,'x':[1,2]", "u is missing"},
        {"'type':'sample','seq':6,'t':2,'x':[1,2],'u':3", "u is not a list"},
        {"'type':'sample','seq':6,'t':2,'x':[1,2],'u':[3],'dx':[]", "dx has length 0"},
        {"'type':'sample','seq':6,'t':2,'x':[1,2],'u':[3],'x':[1,2]", "repeated"},
        {"'type':'sample','seq':6,'t':1,'x':[1,2],'u':[3]", "t does not advance"},
        {"'type':'sample','seq':6,'x':[1,2],'u':[3]", "t is missing"},
        {"'type':'sample','seq':-1,'t':2,'x':[1,2],'u':[3]", "seq is missing or not"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        say(cases[i].text);
        assert_int_equal(next_event(), IADP_LINK_BAD_SAMPLE);
        assert_contains(error.message, cases[i].error);
        assert_int_equal(reading.seq, 5);
    }
    say("'type':'fault','message':'drive at 90 \\u00b0C'");
    assert_int_equal(next_event(), IADP_LINK_FAULT);
    assert_string_equal(error.message, "drive at 90 °C");
}

static void an_oversized_frame_is_a_bad_sample_and_stop_still_arrives(void **state) {
    (void)state;
    static char huge[3 << 20];
    say_bytes(huge, sizeof huge);
    assert_int_equal(next_event(), IADP_LINK_BAD_SAMPLE);
    assert_contains(error.message, "oversized");
    assert_false(iadp_link_stop(controller, 0));
    assert_contains(hear(), "stop");
    say("'type':'stopped'");
    assert_true(iadp_link_stop(controller, 10));
}

static void stop_outlives_a_break_in_the_connection(void **state) {
    (void)state;
    close_plant();
    assert_false(iadp_link_stop(controller, 0.2));
    open_plant();
    assert_contains(hear(), run);
}

static void closing_lets_the_last_stop_leave(void **state) {
    (void)state;
    iadp_link_stop(controller, 0);
    iadp_link_close(controller);
    controller = NULL;
    assert_contains(hear(), "stop");
}

static void a_late_answer_is_not_taken_for_the_next(void **state) {
    (void)state;
    static const char refused[] = "{\"type\":\"fault\",\"message\":\"late\"}";
    iadp_description description;
    iadp_link_close(controller);
    controller = iadp_link_open(endpoint, NULL, &error);
    assert_int_equal(iadp_link_describe(controller, NULL, 0.3, &description, NULL, &error),
                     IADP_DESCRIBE_SILENT);
    assert_contains(error.message, endpoint);
    assert_string_equal(hear(), quoted("{'type':'describe'}"));
    say_bytes(refused, strlen(refused));
    assert_int_equal(iadp_link_describe(controller, NULL, 0.1, &description, NULL, &error),
                     IADP_DESCRIBE_SILENT);
}

static size_t count_pinned_threads(void) {
    glob_t tasks;
    size_t count = 0;
    assert_int_equal(glob("/proc/self/task/*", 0, NULL, &tasks), 0);
    for (size_t i = 0; i < tasks.gl_pathc; i++) {
        cpu_set_t cpus;
        pid_t thread = (pid_t)strtol(strrchr(tasks.gl_pathv[i], '/') + 1, NULL, 10);
        count += sched_getaffinity(thread, sizeof cpus, &cpus) == 0 && CPU_COUNT(&cpus) == 1;
    }
    globfree(&tasks);
    return count;
}

static void real_time_is_granted_or_explained(void **state) {
    (void)state;
    iadp_realtime impossible = {.priority = 1000, .pin = true, .cpu = 60000};
    assert_false(iadp_link_realtime(controller, &impossible, &error));
    assert_contains(error.message, "priority 1000 was refused");
    assert_contains(error.message, "CPU 60000 was refused");

    size_t before = count_pinned_threads();
    assert_true(
        iadp_link_realtime(controller, &(iadp_realtime){0, true, sched_getcpu(), false}, &error));
    /* This thread and the link's; on one CPU, every thread was pinned already. */
    assert_int_equal(count_pinned_threads(), before ? before : 2);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(stale_messages_are_dropped_and_counted),
        TEST(each_bad_sample_names_its_cause),
        TEST(an_oversized_frame_is_a_bad_sample_and_stop_still_arrives),
        TEST(stop_outlives_a_break_in_the_connection),
        TEST(closing_lets_the_last_stop_leave),
        TEST(a_late_answer_is_not_taken_for_the_next),
        TEST(real_time_is_granted_or_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
