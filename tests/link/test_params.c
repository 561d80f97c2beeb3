#include "iadp/param_json.h"
#include "texts.h"

typedef struct {
    double gain;
    int64_t size;
    bool on;
    int mode;
    double Q[4], g[2];
    iadp_basis basis;
    double weights[IADP_MAX_TERMS];
    double top[2];
} settings;

#define AT(member) .name = #member, .offset = offsetof(settings, member)

static const iadp_param limits[] = {
    {.name = "max", .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_STATES, .initial = INFINITY}, {0}};
static const iadp_param table[] = {
    {AT(gain), .unit = "1/s", .help = "How hard.", .range = IADP_RANGE_POSITIVE, .initial = 5},
    {AT(size), .kind = IADP_PARAM_INTEGER, .initial = 8},
    {AT(on), .kind = IADP_PARAM_FLAG},
    {AT(mode), .kind = IADP_PARAM_CHOICE, .choices = (const char *const[]){"slow", "fast", NULL}},
    {AT(Q), .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_STATES, .cols = IADP_DIM_STATES,
     .initial = 1, .compact = true},
    {AT(g), .kind = IADP_PARAM_MATRIX, .rows = IADP_DIM_STATES, .cols = IADP_DIM_INPUTS,
     .initial = NAN},
    {AT(basis), .kind = IADP_PARAM_BASIS},
    {AT(weights), .kind = IADP_PARAM_VECTOR, .rows = IADP_DIM_TERMS, .initial = 7},
    {AT(top), .kind = IADP_PARAM_GROUP, .members = limits},
    {0}};

static settings values;
static iadp_dims dims;
static iadp_error error;

static bool read_text(const char *text) {
    dims = (iadp_dims){2, 1, 1};
    iadp_params_reset(table, &dims, &values);
    cJSON *object = json(text);
    bool usable =
        iadp_params_only_known((const iadp_param *[]){table, NULL}, NULL, object, &error) &&
        iadp_params_read(table, object, &dims, &values, &error);
    cJSON_Delete(object);
    return usable;
}

static cJSON *filled(const char *text) {
    cJSON *object = json(text);
    iadp_params_fill(table, &dims, &values, object);
    return object;
}

static void matrices_may_be_abbreviated(void **state) {
    (void)state;
    assert_true(read_text("{'Q':3,'g':[4,5]}"));
    assert_memory_equal(values.Q, ((double[]){3, 0, 0, 3}), sizeof values.Q);
    assert_memory_equal(values.g, ((double[]){4, 5}), sizeof values.g);
    assert_true(read_text("{'Q':[1,2]}"));
    assert_memory_equal(values.Q, ((double[]){1, 0, 0, 2}), sizeof values.Q);
    assert_true(read_text("{'Q':[[1,2],[3,4]]}"));
    assert_memory_equal(values.Q, ((double[]){1, 2, 3, 4}), sizeof values.Q);
}

static void errors_name_the_field_the_finding_and_the_remedy(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"{'gain':'5'}", "gain is the text \"5\"; give a finite number"},
        {"{'gain':1e999}", "gain is not finite"},
        {"{'gain':0}", "gain must be above 0"},
        {"{'gian':1}", "gian is an unknown field"},
        {"{'weigths':1}", "did you mean weights?"},
        {"{'size':1.5}", "size is 1.5; give a whole number"},
        {"{'size':9007199254740993}", "below 2^53"},
        {"{'on':1}", "on is 1; give true or false"},
        {"{'mode':'Fast'}", "give one of: slow, fast"},
        {"{'Q':[1,2,3]}", "Q is a list of 3 entries; give a 2 x 2 matrix"},
        {"{'Q':[[1,0],[0]]}", "Q has a row (number 2) that is a list of 1 entry"},
        {"{'Q':[[1,0],[null,1]]}", "Q has an entry (number 1 of row 2) that is null"},
        {"{'g':1}", "g is 1; give a 2 x 1 matrix"},
        {"{'basis':[]}", "give a list of 1 to 256 terms"},
        {"{'basis':[[2,0],[1,-1]]}", "basis has a term (number 2)"},
        {"{'basis':[[2,0],[0,2]],'weights':[1]}", "2 finite numbers, one for each basis term"},
        {"{'top':[1]}", "top is a list of 1 entry; give an object"},
        {"{'top':{'mix':1}}", "top.mix is an unknown field; did you mean max?"},
        {"{'top':{'max':[1,true]}}", "top.max has an entry (number 2) that is true"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_false(read_text(cases[i].text));
        assert_contains(error.message, cases[i].error);
    }
    assert_string_equal(error.field, "top.max");
}

static void filled_settings_read_back_the_same(void **state) {
    (void)state;
    assert_true(read_text("{'gain':null}"));
    assert_prints(filled("{'gain':null,'size':9}"),
                  "{'size':9,'gain':5,'on':false,'mode':'slow','Q':1,'g':null,'basis':null,"
                  "'weights':[7],'top':{'max':[null,null]}}");
    const char *full = "{'gain':0.30000000000000004,'size':-3,'on':true,'mode':'fast','Q':[1,2],"
                       "'g':[[-0.0],[1]],'basis':[[2,0],[0,2]],'weights':[7,1],"
                       "'top':{'max':[null,3]}}";
    assert_true(read_text(full));
    assert_prints(filled("{}"), full);
}

static void a_new_basis_resizes_what_depends_on_it(void **state) {
    (void)state;
    assert_true(read_text("{'basis':[[2,0],[1,1],[0,2]]}"));
    assert_int_equal(dims.terms, 3);
    assert_memory_equal(values.weights, ((double[]){7, 7, 7}), 3 * sizeof(double));
}

static void tables_describe_themselves(void **state) {
    (void)state;
    cJSON *list = cJSON_CreateArray();
    iadp_params_describe(table, list);
    assert_prints(cJSON_DetachItemFromArray(list, 0),
                  "{'name':'gain','kind':'number','help':'How hard.','advanced':false,'default':5,"
                  "'unit':'1/s','above':0}");
    cJSON_Delete(list);
    cJSON *schema = cJSON_CreateObject();
    iadp_params_schema(table, schema);
    assert_prints(cJSON_DetachItemFromObject(schema, "top"),
                  "{'type':['object','null'],'additionalProperties':false,'properties':{'max':{"
                  "'type':['number','array','null'],'items':{'type':['number','null']}}}}");
    cJSON_Delete(schema);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices_may_be_abbreviated),
        cmocka_unit_test(errors_name_the_field_the_finding_and_the_remedy),
        cmocka_unit_test(filled_settings_read_back_the_same),
        cmocka_unit_test(a_new_basis_resizes_what_depends_on_it),
        cmocka_unit_test(tables_describe_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
