/* The firmware's frames and logic, compiled for this machine, on a clock that the test sets. */
#include "check.h"
#include "dice.h"
#include "iadp_board.h"

static uint8_t line[IADP_FRAME_WIRE];
static size_t sent, received;
static uint32_t now;
static float output;
static bool sensor_works;
static iadp_board board;

static bool read_sensor(float *x) {
    x[0] = 0;
    return sensor_works;
}

static void drive(const float *u) {
    output = u[0];
}

static int next_byte(void) {
    return received < sent ? line[received++] : -1;
}

static void discard(const uint8_t *bytes, size_t count) {
    (void)bytes;
    (void)count;
}

static uint32_t read_clock(void) {
    return now;
}

static void deliver(iadp_frame frame) {
    sent = iadp_frame_encode(&frame, line);
    received = 0;
    iadp_board_poll(&board);
}

static void command(float u) {
    iadp_frame frame = {.type = IADP_FRAME_WRITE};
    iadp_frame_put_float(&frame, u);
    deliver(frame);
}

static void arm_and_drive(void) {
    iadp_frame frame = {.type = IADP_FRAME_ARM};
    iadp_frame_put_u32(&frame, 1000);
    deliver(frame);
    command(9);
    assert_near(output, 2, 0);
}

static int power_up(void **state) {
    (void)state;
    static const iadp_board_state sensor = {.name = "x"};
    static const iadp_board_input input = {.name = "u", .min = -1, .max = 2, .safe = 0.5F};
    static const iadp_board_rig rig = {.states = &sensor,
                                       .state_count = 1,
                                       .inputs = &input,
                                       .input_count = 1,
                                       .read = read_sensor,
                                       .write = drive,
                                       .receive = next_byte,
                                       .send = discard,
                                       .microseconds = read_clock};
    now = UINT32_MAX - 500; /* about to wrap round */
    output = NAN;
    sensor_works = true;
    return !iadp_board_begin(&board, &rig);
}

static void assert_latched_safe(void) {
    assert_near(output, 0.5, 0);
    command(1);
    assert_near(output, 0.5, 0);
}

static void only_writes_feed_the_watchdog(void **state) {
    (void)state;
    assert_latched_safe();
    arm_and_drive();
    now += 999;
    deliver((iadp_frame){.type = IADP_FRAME_READ});
    assert_near(output, 2, 0);
    now += 1;
    command(1); /* it waited on the line while the time ran out */
    assert_int_equal(board.status, IADP_BOARD_TIMED_OUT);
    assert_latched_safe();
}

static void every_ending_latches_the_safe_inputs(void **state) {
    (void)state;
    static const iadp_frame endings[] = {
        {.type = IADP_FRAME_SAFE},
        {.type = IADP_FRAME_HELLO},
        {.type = IADP_FRAME_READ},
        {.type = IADP_FRAME_WRITE, .length = 3},
        {.type = IADP_FRAME_WRITE, .length = 4, .payload = {0, 0, 0xC0, 0x7F}}, /* NaN */
    };
    sensor_works = false;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        arm_and_drive();
        deliver(endings[i]);
        assert_latched_safe();
    }
}

static void the_checksum_is_the_standard_one(void **state) {
    (void)state;
    assert_int_equal(iadp_crc32(0, (const uint8_t *)"123456789", 9), 0xCBF43926);
}

static size_t count_frames(iadp_frame_decoder *decoder, const uint8_t *wire, size_t length) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        count += iadp_frame_decode(decoder, wire[i], &(iadp_frame){0});
    }
    return count;
}

static void any_flipped_bit_loses_that_frame_and_no_other(void **state) {
    (void)state;
    uint64_t dice = 4;
    iadp_frame_decoder decoder = {0};
    for (int length = 0; length <= IADP_FRAME_PAYLOAD; length += 8) {
        iadp_frame frame = {.type = IADP_FRAME_WRITE};
        for (int i = 0; i < length; i++) {
            iadp_frame_put_u8(&frame, roll(&dice) % 3 ? (uint8_t)roll(&dice) : 0);
        }
        size_t size = iadp_frame_encode(&frame, line);
        for (size_t bit = 8; bit < 8 * (size - 1); bit++) {
            line[bit / 8] ^= (uint8_t)(1U << bit % 8);
            assert_int_equal(count_frames(&decoder, line, size), 0);
            line[bit / 8] ^= (uint8_t)(1U << bit % 8);
            assert_int_equal(count_frames(&decoder, line, size), 1);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(only_writes_feed_the_watchdog, power_up),
        cmocka_unit_test_setup(every_ending_latches_the_safe_inputs, power_up),
        cmocka_unit_test(the_checksum_is_the_standard_one),
        cmocka_unit_test(any_flipped_bit_loses_that_frame_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
