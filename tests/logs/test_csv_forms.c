/* Files as programs and people write them: each gives the clean file's numbers, or a message. */
#include "logs/units.h"
#include "reading.h"

#define HEADER "t,angle,rate,torque\n"
#define ROW1 "0,0.5,-1.25,2\n"
#define ROW2 "0.25,1500.5,0.001,-3\n"
#define ROW3 "0.5,0.75,10,0.125\n"
#define ROWS ROW1 ROW2 ROW3
#define IN_MS "7000,0.5,-1.25,2\n7250,1500.5,0.001,-3\n7500,0.75,10,0.125\n"
#define AT(first, second, third) \
    first ",0.5,-1.25,2\n" second ",1500.5,0.001,-3\n" third ",0.75,10,0.125\n"
#define COUNT(table) (sizeof(table) / sizeof((table)[0]))
#define USUAL ((csv_options){0})
#define BY_PLACE .time = "@1", .signals = {"@2", "@3", "@4"}

typedef struct {
    const char *text;
    const char *told; /* part of a note, or of the refusal; NULL if nothing is said */
    csv_options options;
} form;

static void assert_is_clean(const reading *got, const char *text) {
    static const double CLEAN[3][4] = {
        {0, 0.5, -1.25, 2}, {0.25, 1500.5, 0.001, -3}, {0.5, 0.75, 10, 0.125}};
    bool same = got->accepted && got->count == 3 && got->facts.period == 0.25;
    for (size_t k = 0; same && k < 3; k++) {
        same = got->rows[k].t == CLEAN[k][0] && got->rows[k].x[0] == CLEAN[k][1] &&
               got->rows[k].x[1] == CLEAN[k][2] && got->rows[k].u == CLEAN[k][3];
    }
    if (!same) {
        fail_msg("%s\n%s", text, got->accepted ? "was misread" : got->error.message);
    }
}

static const form ACCEPTED[] = {
    {.text = HEADER ROWS},
    {.text = "\xEF\xBB\xBF" HEADER ROWS},
    {.text = "t,angle,rate,torque\r0,0.5,-1.25,2\r0.25,1500.5,0.001,-3\r\r\n0.5,0.75,10,0.125\r\n"},
    {.text =
         "sep=;\nT;ANGLE;Rate;Torque\n0;0,5;-1,25;2\n0,25;1.500,5;1E-03;-3\n0,5;0,75;10;0,125\n"},
    {.text = "t\tangle\trate\ttorque\t\n0\t.5\t-1.25\t+2.\t\n.25\t1,500.5\t1d-3\t\u22123\t\n"
             "5e-1\t.75\t10\t.125\t\n"},
    {.text = "Log of time angle rate torque\n% t [s]  angle [rad] rate torque [N m]\n"
             "  0 0.5\t-1.25 2\n0.25  1500.5 0.001 -3 \nstopping now\n0.5 0.75 10 0.125\n",
     .told = "row 5"},
    {.text = "\"t\",\"angle\n(rad)\", \"rate\" ,torque,\"a \"\"note\"\"\"\n"
             "0,\"0,5\",\"-1,25\",2,\"two\nlines, here\"\n\"0,25\",\"1500,5\",\"0,001\",-3\n"
             "\"0,5\",\"0,75\",10,\"0,125\",5\" wide\n"},
    {.text = "\"Rig 2\" pendulum, 4 March\nRecord length,3\n\n" HEADER "s,rad,1,N m\n,,,\n" ROW1
             "\n# t,angle,rate,torque\n" HEADER ROW2 "// 1,2,3,4\n" ROW3 "\n\x1A"},
    {.text = "torque|n|rate|Time|angle\n2|1|-1.25|0|0.5\n-3|2|0.001|0.25|1500.5\n"
             "0.125|3|10|0.5|0.75\n"},
    {.text = "time_ms,angle_rad,rate/rad/s,torque in Nm\n" IN_MS},
    {.text = "millis,angle,rate,torque\n" IN_MS},
    {.text = HEADER "clock,pole,pole,motor\n[ms],[rad],[rad/s],[-]\n" IN_MS},
    {.text = "t\uFF08ms\uFF09,angle,rate,torque\n" IN_MS},
    {.text = HEADER IN_MS, .options = {.time_unit = "ms"}},
    {.text = HEADER AT("1", "1", "1"), .options = {.time = "none", .period = 0.25}},
    {.text = HEADER AT("0 sec", "0.25 sec", "500ms")},
    {.text = HEADER AT("23:59:59.75", "00:00:00", "00:00:00.250")},
    {.text =
         HEADER AT("2026-03-04T23:59:59.5Z", "2026-03-04T23:59:59.75Z", "2026-03-05T00:00:00Z")},
    {.text = HEADER AT("3/4/26 12:59:59.75 PM", "3/4/26 1:00:00 PM", "3/4/26 1:00:00.25 PM")},
    {.text = HEADER AT("1772632800.25", "1772632800.5", "1772632800.75")},
    {.text = "14:00:01.100 -> " HEADER "14:00:01.100 -> " ROW1 "14:00:01.133 -> " ROW2
             "14:00:01.133 -> " ROW3},
    {.text = ROWS, .options = {BY_PLACE}},
    {.text = "x-axis,1,2,3\nsecond,Volt,Volt,Volt\n" ROWS,
     .options = {.time = "x-axis", .signals = {"1", "2", "3"}}},
    {.text = "Zeit (ms),V,V,V\n" IN_MS, .options = {BY_PLACE}},
    {.text = "Time,T,t2,\u00C4\n" ROWS, .options = {.signals = {"T", "t2", "\u00E4"}}},
    {.text = "t,angle (\xB0),rate,Gr\xF6\xDF"
             "e\n" ROWS,
     .told = "Windows-1252",
     .options = {.signals = {[2] = "gr\u00F6\u00DFe"}}},
    {.text = "t,\xF3\xE3\xEE\xEB,rate,torque\n" ROWS,
     .options = {.encoding = "cp1251", .signals = {"\u0443\u0433\u043E\u043B"}}},
    {.text = HEADER ROW1 "0.1,NaN,1,1\n0.2,1\n" ROW2 ROW2 ROW3,
     .told = "left out: 3. The first: Row 3",
     .options = {.bad_rows = CSV_BAD_ROWS_SKIP}},
    {.text = HEADER ROWS "0.75,0.1", .told = "Row 5, the last"},
    {.text = HEADER ROWS "0.75,0.1\n", .told = "Row 5, the last"},
    {.text = HEADER ROWS "0.75,0.1,0.2,1", .told = "Row 5, the last"},
    {.text = HEADER "0,0.5,-1.25,2.000\n0.25,1500.5,0.001,-3.000\n0.5,0.75,10,0.125"},
    {.text =
         "t,angle,rate,torque,n\n0,0.5,-1.25,2,1\n0.25,1500.5,0.001,-3,2\n0.5,0.75,10,0.125,3"}};

static void forms_give_the_clean_numbers(void **state) {
    (void)state;
    for (const form *each = ACCEPTED; each < ACCEPTED + COUNT(ACCEPTED); each++) {
        const reading *got = read_text(each->text, each->options);
        assert_is_clean(got, each->text);
        if (got->notes.count != (each->told != NULL)) {
            fail_msg("%s\ngave %zu notes", each->text, got->notes.count);
        }
        if (each->told != NULL) {
            assert_contains(got->notes.texts[0].message, each->told);
        }
    }
}

static const form REFUSED[] = {
    {.text = "", .told = "empty"},
    {.text = "PK\x03\x04...", .told = "Excel workbook"},
    {.text = "t,angle,rate,torque0,0.5,-1.25,2", .told = "--data-binary"},
    {.text = HEADER, .told = "No rows of numbers follow the header in row 1"},
    {.text = HEADER ROW1, .told = "too short"},
    {.text = ROWS, .told = "time=@1"},
    {.text = "My log\nt,angle,speed,torque\n" ROWS,
     .told =
         "\"rate\", and the file has none. The header, in row 2, has: t, angle, speed, torque."},
    {.text = "t,\xF3\xE3\xEE\xEB,rate,torque\n" ROWS, .told = "give its encoding"},
    {.text = HEADER ROWS, .told = "iconv -l", .options = {.encoding = "klingon"}},
    {.text = "n,angle,rate,torque\n" ROWS, .told = "time is needed"},
    {.text = HEADER ROWS, .told = "period is needed", .options = {.time = "none"}},
    {.text = HEADER ROWS, .told = "chosen already", .options = {.signals = {"rate"}}},
    {.text = "t,angle (raw),rate,torque,angle (filtered)\n" ROWS, .told = "columns 2 and 5"},
    {.text = HEADER IN_MS, .told = "time_unit is needed: from row 2"},
    {.text = "t (ticks),angle,rate,torque\n" ROWS, .told = "\"ticks\", which is unknown"},
    {.text = HEADER ROW1 "\n0.1,NaN,1,1\n" ROW3, .told = "Row 4 has \"NaN\" for \"angle\""},
    {.text = HEADER ROW1 "0.1,1e999,1,1\n" ROW3, .told = "not a finite number"},
    {.text = HEADER ROW1 "0.1,0x10,1,1\n" ROW3, .told = "bad_rows=skip"},
    {.text = HEADER ROW1 "#N/A,1,1,1\n" ROW3, .told = "Row 3 has \"#N/A\""},
    {.text = HEADER ROW1 "0.1,1,,1\n" ROW3, .told = "Row 3 has no value for \"rate\""},
    {.text = "t,angle,rate,torque,n\n0,1,2,3,4\n0.1,2,3,4\n0.2,1,2,3,4\n",
     .told = "Row 3 has 4 cells"},
    {.text = HEADER "0,0,0,5,1,2\n0,1,0,5,1,2\n", .told = "save the file with semicolons"},
    {.text = "t pole angle rate torque\n0 1 2 3\n0.1 1 2 3\n", .told = "Row 2 has 4 cells"},
    {.text = HEADER ROW1 ROW2 ROW2 ROW3, .told = "Row 4 has the same time"},
    {.text = HEADER ROWS ROWS,
     .told = "Row 5 goes back in time",
     .options = {.bad_rows = CSV_BAD_ROWS_SKIP}},
    {.text = HEADER ROW1 ROW2 "# t,rate,angle,torque\n" ROW3,
     .told = "Row 4 is the header of another"},
    {.text = "t;angle;rate;torque\n0;0,5;1;2\n0,1;1.500;1;2\n",
     .told = "Row 3 has 1.500, but row 2 has 0,5"},
    {.text = "t (s)\tangle\trate\ttorque\n0\t1,250\t1\t2\n1\t1,500\t1\t2\n",
     .told = "Row 2 has 1,250, and no"}};

static void doubtful_forms_name_the_row_and_the_cause(void **state) {
    (void)state;
    for (const form *each = REFUSED; each < REFUSED + COUNT(REFUSED); each++) {
        const reading *got = read_text(each->text, each->options);
        if (got->accepted) {
            fail_msg("%s\nwas accepted", each->text);
        }
        assert_contains(got->error.message, each->told);
    }
}

static void the_decimal_option_settles_thousands(void **state) {
    (void)state;
    const char *text = "t (s)\tangle\trate\ttorque\n0\t1,250\t1\t2\n1\t1,500\t1\t2\n";
    assert_near(read_text(text, (csv_options){.decimal = CSV_DECIMAL_COMMA})->rows[1].x[0], 1.5, 0);
    assert_near(read_text(text, (csv_options){.decimal = CSV_DECIMAL_POINT})->rows[1].x[0], 1500,
                0);
}

static void an_input_that_follows_its_row_goes_to_the_next_sample(void **state) {
    (void)state;
    const reading *got =
        read_text(HEADER ROWS "0,1,1,7\n0.25,1,1,8\n",
                  (csv_options){.input_timing = CSV_INPUT_AFTER, .time_resets = true});
    const double inputs[] = {2, 2, -3, 7, 7};
    assert_int_equal(got->count, 5);
    assert_int_equal(got->facts.recordings, 2);
    for (size_t k = 0; k < 5; k++) {
        assert_near(got->rows[k].u, inputs[k], 0);
        assert_near(got->rows[k].t, 0.25 * (double)k, 1e-15);
        assert_int_equal(got->rows[k].restarts, k == 3);
    }
}

static void a_skipped_row_leaves_a_gap_where_rows_have_no_time(void **state) {
    (void)state;
    const reading *got =
        read_text("angle,rate,torque\n1,?,1\n1,1,1\n2,2,2\n3,?,3\n4,4,4\n",
                  (csv_options){.time = "none", .period = 0.5, .bad_rows = CSV_BAD_ROWS_SKIP});
    assert_int_equal(got->count, 3);
    assert_near(got->rows[1].t, 0.5, 0);
    assert_near(got->rows[2].t, 1.5, 0);
}

static void our_own_export_needs_no_options(void **state) {
    (void)state;
    const char *text = "t,time,'=x (m),u,command.u,cost,attempt\n"
                       "0,1,2,3,NaN,0,1\n1,1,2,3,NaN,0,1\n2,4,5,6,NaN,0,2\n";
    const reading *got = read_bytes(text, strlen(text), USUAL);
    assert_true(got->accepted && got->facts.n == 2 && got->facts.m == 1);
    assert_string_equal(got->facts.labels[1].name, "=x (m)");
    assert_true(got->rows[2].restarts && got->rows[2].t == 2 && got->rows[2].u == 6);
}

static void bursts_of_arrival_times_are_pointed_out(void **state) {
    (void)state;
    const reading *got = read_text(HEADER "0,1,1,1\n.001,1,1,1\n.016,1,1,1\n.017,1,1,1\n", USUAL);
    assert_int_equal(got->notes.count, 1);
    assert_contains(got->notes.texts[0].message, "very uneven");
}

static void units_are_found_and_converted(void **state) {
    (void)state;
    const reading *got = read_text("t,ANGLE [\u00B0],x(1),u_a\n" ROWS,
                                   (csv_options){.signals = {[1] = "x(1)", "u_a"}});
    assert_string_equal(got->facts.labels[0].unit, "\u00B0");
    assert_string_equal(got->facts.labels[1].unit, "");
    assert_string_equal(got->facts.labels[2].unit, "");
    assert_near(180 / units_divisor("\u00B0", "rad"), M_PI, 1e-15);
    assert_near(60 / units_divisor("RPM", "rad/s"), 2 * M_PI, 1e-14);
    assert_near(units_divisor("Nm", "N m"), 1, 0);
    assert_true(isnan(units_divisor("mm", "rad")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forms_give_the_clean_numbers),
        cmocka_unit_test(doubtful_forms_name_the_row_and_the_cause),
        cmocka_unit_test(the_decimal_option_settles_thousands),
        cmocka_unit_test(an_input_that_follows_its_row_goes_to_the_next_sample),
        cmocka_unit_test(a_skipped_row_leaves_a_gap_where_rows_have_no_time),
        cmocka_unit_test(our_own_export_needs_no_options),
        cmocka_unit_test(bursts_of_arrival_times_are_pointed_out),
        cmocka_unit_test(units_are_found_and_converted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
