#include "table.h"

#define NOISY "'noise':0.002,'delay':1"
#define CHANGED(change) "{'input_limit':5,'noise':0.001,'change':{'time':10," change "}}"

#define SCENARIO(scenario, most)                                                              \
    {                                                                                         \
        "pendulum, " scenario ": cost of one run", measure_learning_cost,                     \
            {.model = "pendulum", .options = "{'scenario':'" scenario "'}"}, .duration = 80,  \
                                                                             .target = (most) \
    }
#define CLEAN(name) \
    { name ", clean: over LQR", measure_ratio, {.model = (name)}, .duration = 10, .target = 1.02 }
#define WITH_NOISE(name)                                                                 \
    {                                                                                    \
        name ", noise and delay: over LQR", measure_ratio,                               \
            {.model = (name), .options = "{" NOISY "}"}, .duration = 10, .target = 1.05, \
                                                         .needed = 19                    \
    }

const table_line TARGETS[] = {
    SCENARIO("vanishing", 44),
    SCENARIO("disturbed", 165),
    SCENARIO("inverted-signs", 46),
    CLEAN("inverted-pendulum"),
    CLEAN("cart-pole"),
    CLEAN("rotary-pendulum"),
    CLEAN("dc-motor"),
    CLEAN("f16"),
    CLEAN("linear"),
    CLEAN("two-link-arm"),
    {"random plants, clean: over LQR", measure_ratio, .duration = 10, .target = 1.02, .seeds = 100,
     .needed = 95},
    WITH_NOISE("inverted-pendulum"),
    WITH_NOISE("cart-pole"),
    WITH_NOISE("rotary-pendulum"),
    WITH_NOISE("dc-motor"),
    WITH_NOISE("f16"),
    WITH_NOISE("linear"),
    WITH_NOISE("two-link-arm"),
    {"random plants, noise and delay: over LQR", measure_ratio, .family = {.extra = NOISY},
     .duration = 10, .target = 1.05, .seeds = 100, .needed = 95},
    {"rotary-pendulum, encoders: over LQR",
     measure_ratio,
     {.model = "rotary-pendulum", .options = "{'encoders':true}"},
     .duration = 10,
     .target = 1.15,
     .needed = 19},
    {"rotary-pendulum, encoders and delay: over LQR",
     measure_ratio,
     {.model = "rotary-pendulum", .options = "{'encoders':true,'delay':1}"},
     .duration = 10,
     .target = 1.15,
     .needed = 19},
    {"f16: error of the value matrix",
     measure_f16_value,
     {.model = "f16"},
     .duration = 10,
     .target = 0.02},
    {"nonlinear-benchmark: frozen cost",
     measure_frozen_cost,
     {.model = "nonlinear-benchmark"},
     .duration = 10,
     .target = 1.55},
    {"inverted-pendulum, gain halved and a load: final angle",
     measure_final_error,
     {.model = "inverted-pendulum", .options = CHANGED("'gain':0.5,'load':0.5")},
     .duration = 20,
     .target = 0.005},
    {"inverted-pendulum, sign reversed: final angle",
     measure_final_error,
     {.model = "inverted-pendulum", .options = CHANGED("'gain':-1")},
     .duration = 20,
     .target = 0.005,
     .needed = 16},
    {"dc-motor: setpoint error, of the step",
     measure_setpoint_error,
     {.model = "dc-motor", .settings = "{'setpoint':[3,0]}"},
     .duration = 10,
     .target = 0.02},
    {"heater: setpoint error, of the step",
     measure_setpoint_error,
     {.model = "heater", .settings = "{'setpoint':[50,40]}"},
     .duration = 3600,
     .target = 0.02},
    {"cart-pole, an hour at rest: cost after over before",
     measure_rest,
     {.model = "cart-pole", .options = "{'noise':0.002}"},
     .duration = 3600,
     .target = 1.01},
    {0},
};

#define ALSO(name, ...) \
    { name, measure_ratio, __VA_ARGS__, .duration = 10, .target = 1.05, .needed = 18 }
#define CART(name, ...) ALSO("cart-pole, " name, .spec = {.model = "cart-pole", __VA_ARGS__})

const table_line FURTHER[] = {
    ALSO("random plants in random units", .other_units = true),
    ALSO("random plants of 16 states and 8 inputs", .family = {.n = 16, .m = 8}),
    {"random plants 100 times slower, period 1 s, noise", measure_ratio,
     .family = {.speed = 0.01, .period = 1, .extra = "'noise':0.002"}, .duration = 1500,
     .target = 1.05, .needed = 18},
    {"random plants 20 times faster, period 1 ms", measure_ratio,
     .family = {.speed = 20, .period = 0.001}, .duration = 1, .target = 1.05, .needed = 18},
    ALSO("cart-pole in random units, noise and delay",
         .spec = {.model = "cart-pole", .options = "{" NOISY "}"}, .other_units = true),
    CART("no trip limits shown, noise", .options = "{'noise':0.002}", .no_limits = true),
    CART("period 50 ms", .period = 0.05),
    CART("noise 0.02", .options = "{'noise':0.02}"),
    CART("readings rounded to 0.003", .options = "{'resolution':0.003}"),
    CART("a fifth of samples dropped, noise and delay",
         .options = "{'drop_probability':0.2," NOISY "}"),
    CART("15 periods of delay", .options = "{'delay':15}"),
    CART("5 periods of unreported delay, noise", .options = "{'hidden_delay':5,'noise':0.002}"),
    CART("unreported lag of 30 ms", .options = "{'lag':0.03}"),
    CART("commands 0.4 periods late and reported as on time", .lateness = 0.4,
         .reports_last = true),
    CART("slew limit of 50 N/s, noise", .options = "{'noise':0.002}", .slew = 50),
    CART("load of 2 N, noise", .options = "{'load':2,'noise':0.002}"),
    CART("dead zone of 0.3 N, noise", .options = "{'dead_zone':0.3,'noise':0.002}"),
    CART("setpoint 1 m away, noise", .options = "{'noise':0.002}",
         .settings = "{'setpoint':[1,0,0,0]}"),
    CART("random load of 0.5 N, noise", .options = "{'random_load':0.5,'noise':0.002}"),
    ALSO("inverted-pendulum, gain times -100, noise",
         .spec = {.model = "inverted-pendulum", .options = "{'gain':-100,'noise':0.002}"}),
    ALSO("inverted-pendulum, input limit times 1000",
         .spec = {.model = "inverted-pendulum", .options = "{'input_limit':2000}"}),
    ALSO("rotary-pendulum, period 20 ms", .spec = {.model = "rotary-pendulum", .period = 0.02}),
    {"heater: setpoint error after half an hour, of the step",
     measure_setpoint_error,
     {.model = "heater", .settings = "{'setpoint':[50,40]}"},
     .duration = 1800,
     .target = 0.02,
     .needed = 18},
    {0},
};
