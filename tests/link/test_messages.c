#include "dice.h"
#include "message.h"
#include "texts.h"

static const char plain[] =
    "{'type':'description','protocol':1,'name':'rig','period':0.002,'clocks':['realtime'],"
    "'resets':false,'states':[{'name':'a','unit':'rad','max':0.8,'wrap':true}],"
    "'inputs':[{'name':'u','unit':'V','min':-2,'max':2,'safe':0}]}";

static iadp_description description;
static iadp_error error;

/* Reads the plain description with some of its members replaced. */
static bool describe_with(const char *changes) {
    cJSON *message = json(plain);
    cJSON *object = json(changes);
    for (const cJSON *change = object->child; change != NULL; change = change->next) {
        cJSON_DeleteItemFromObjectCaseSensitive(message, change->string);
        cJSON_AddItemToObject(message, change->string, cJSON_Duplicate(change, true));
    }
    bool usable = iadp_description_from_json(message, &description, &error);
    cJSON_Delete(object);
    cJSON_Delete(message);
    return usable;
}

static void a_description_omits_what_is_absent_and_ignores_what_is_foreign(void **state) {
    (void)state;
    assert_true(
        describe_with("{'model':'QUBE','summary':5,'duration':'long','colour':'red',"
                      "'resets':null,'inputs':[{'name':'u','unit':'V','min':-2,'max':2}]}"));
    assert_prints(iadp_description_to_json(&description), plain);
    assert_true(describe_with("{'model':{'A':[[3]],'B':[[4]]},'duration':9}"));
    assert_true(description.model.has_linearisation);
    assert_near(description.model.B[0], 4, 0);
    assert_near(description.duration, 9, 0);
}

static void a_bad_description_says_what_to_mend(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"{'protocol':2}", "protocol is 2"},
        {"{'period':0}", "period is 0"},
        {"{'clocks':['sundial']}", "clocks is"},
        {"{'states':[]}", "1 to 16 states"},
        {"{'inputs':[1,2,3,4,5,6,7,8,9]}", "1 to 8 inputs"},
        {"{'states':['a']}", "states[0] is not usable"},
        {"{'states':[{'name':''}]}", "states[0].name is the text \"\""},
        {"{'states':[{'name':'a'},{'name':'a'}]}", "states[1].name repeats \"a\""},
        {"{'states':[{'name':'u'}]}", "inputs[0].name repeats"},
        {"{'states':[{'name':'a','min':1,'max':-1}]}", "states[0].min is 1; give a value below"},
        {"{'states':[{'name':'a','max':'1'}]}", "states[0].max is the text"},
        {"{'inputs':[{'name':'u','min':0}]}", "inputs[0].max is missing"},
        {"{'inputs':[{'name':'u','min':1,'max':2}]}", "inputs[0].safe is missing"},
        {"{'inputs':[{'name':'u','min':1,'max':2,'safe':3}]}", "inputs[0].safe is 3"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_false(describe_with(cases[i].text));
        assert_contains(error.message, cases[i].error);
    }
}

static void fill(double *values, size_t count, uint64_t *dice) {
    for (size_t i = 0; i < count; i++) {
        values[i] = roll(dice) % 50 ? roll_double(dice) : -0.0;
    }
}

static void samples_of_every_size_cross_bit_for_bit(void **state) {
    (void)state;
    uint64_t dice = 3;
    for (size_t round = 0; round < 1024; round++) {
        size_t n = 1 + round % IADP_MAX_STATES;
        size_t m = 1 + round / IADP_MAX_STATES % IADP_MAX_INPUTS;
        iadp_reading sent = {.seq = roll(&dice), .has_truth = true, .late = 4, .round_trip = 1e-4};
        iadp_sample *sample = &sent.sample;
        sample->has_dx = sample->has_terms = true;
        double *lists[] = {sample->x, sample->dx, sent.truth, sample->terms.f, sample->terms.k};
        for (size_t i = 0; i < COUNT(lists); i++) {
            fill(lists[i], n, &dice);
        }
        fill(&sample->t, 1, &dice);
        fill(sample->u, m, &dice);
        fill(sample->terms.g, n * m, &dice);

        char text[IADP_ENCODED_CAPACITY];
        iadp_message got;
        assert_true(
            iadp_message_parse(text, iadp_encode_sample(text, "\"r\"", &sent, n, m), &got, &error));
        assert_true(iadp_message_check_sample(&got, n, m, &error));
        const iadp_sample *back = &got.reading.sample;
        assert_true(got.reading.seq == sent.seq && got.reading.late == 4 && back->has_terms);
        assert_memory_equal(back, sample, offsetof(iadp_sample, has_dx));
        assert_memory_equal(back->dx, sample->dx, sizeof sample->dx);
        assert_memory_equal(&back->terms, &sample->terms, sizeof sample->terms);
        assert_memory_equal(got.reading.truth, sent.truth, sizeof sent.truth);
    }
}

static void a_plain_start_has_only_the_protocols_fields(void **state) {
    (void)state;
    iadp_start start = {IADP_LOCKSTEP, 0.002, 5, UINT64_MAX - 1, NULL, false};
    const char *text = "{'type':'start','run':'r','clock':'lockstep','period':0.002,'watchdog':5,"
                       "'seed':18446744073709551614,'options':{}}";
    assert_prints(iadp_start_to_json(&start, "r"), text);
    iadp_message message;
    assert_true(iadp_message_parse(quoted(text), strlen(text), &message, &error));
    assert_true(message.has_seed && message.seed == start.seed);
}

static void only_tcp_and_ipc_endpoints_pass(void **state) {
    (void)state;
    static const char *const good[] = {"tcp://127.0.0.1:5555", "tcp://localhost:1",
                                       "tcp://[::1]:65535", "ipc:///tmp/a rig", "ipc://@rig"};
    static const char *const bad[] = {"",
                                      "127.0.0.1:5555",
                                      "inproc://a",
                                      "udp://127.0.0.1:1",
                                      "tcp://127.0.0.1",
                                      "tcp://:1",
                                      "tcp://*:1",
                                      "tcp://localhost:0",
                                      "tcp://localhost:65536",
                                      "tcp://localhost:1;localhost:2",
                                      "tcp://::1:5",
                                      "ipc://"};
    for (size_t i = 0; i < COUNT(good); i++) {
        assert_true(iadp_endpoint_check(good[i], &error));
    }
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_false(iadp_endpoint_check(bad[i], &error));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_description_omits_what_is_absent_and_ignores_what_is_foreign),
        cmocka_unit_test(a_bad_description_says_what_to_mend),
        cmocka_unit_test(samples_of_every_size_cross_bit_for_bit),
        cmocka_unit_test(a_plain_start_has_only_the_protocols_fields),
        cmocka_unit_test(only_tcp_and_ipc_endpoints_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
