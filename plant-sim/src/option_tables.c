/* The options that every model takes. A model's signals give the defaults of the start, the limits
 * and the sensors. */
#include "options.h"

#define OPTION(member, kind_) \
    .name = #member, .offset = offsetof(sim_options, member), .kind = kind_
#define PER_STATE(member) OPTION(member, IADP_PARAM_VECTOR), .rows = IADP_DIM_STATES
#define PER_INPUT(member) \
    OPTION(member, IADP_PARAM_VECTOR), .rows = IADP_DIM_INPUTS, .compact = true
#define REGIME(owner, member)                                                             \
    .name = #member, .offset = offsetof(owner, regime.member), .kind = IADP_PARAM_VECTOR, \
    .rows = IADP_DIM_INPUTS, .compact = true

const iadp_param sim_common_params[] = {
    {PER_STATE(start), .help = "The state that every attempt starts from."},
    {PER_STATE(noise), .range = IADP_RANGE_NOT_NEGATIVE, .compact = true,
     .help = "Standard deviation of the white noise on each measured state, in its unit."},
    {OPTION(delay, IADP_PARAM_INTEGER), .unit = "periods", .range = IADP_RANGE_BETWEEN,
     .max = SIM_MAX_DELAY,
     .help = "How long a command takes to reach the drive. Samples report the delayed input."},
    {OPTION(encoders, IADP_PARAM_FLAG),
     .help = "Measure with encoders alone: positions in whole counts, and velocities from their "
             "differences."},

    {PER_STATE(state_min), .initial = -INFINITY, .advanced = true,
     .help = "Lower trip limit of each state; null for none."},
    {PER_STATE(state_max), .initial = INFINITY, .advanced = true,
     .help = "Upper trip limit of each state; null for none."},
    {PER_INPUT(input_limit), .advanced = true,
     .help = "The largest input that the drive puts out, and so a controller's default beta."},
    {PER_INPUT(input_min), .initial = NAN, .advanced = true,
     .help = "The smallest input that the drive puts out; by default, minus input_limit."},

    {PER_STATE(bias), .compact = true, .advanced = true,
     .help = "A constant error in each measured state, in its unit."},
    {PER_STATE(resolution), .range = IADP_RANGE_NOT_NEGATIVE, .compact = true, .advanced = true,
     .help = "The step that each measured state is rounded to, in its unit; 0 for none."},
    {OPTION(encoder_counts, IADP_PARAM_INTEGER), .unit = "per turn", .range = IADP_RANGE_BETWEEN,
     .min = 4, .max = 1e9, .initial = 2048, .advanced = true,
     .help = "The counts of each encoder, if encoders is on. A slide moves 0.1 m in a turn."},
    {OPTION(differenced_velocities, IADP_PARAM_FLAG), .advanced = true,
     .help = "Take each velocity from the last two measurements of its position."},
    {OPTION(wrap_angles, IADP_PARAM_FLAG), .advanced = true,
     .help = "Report angles between -pi and pi."},
    {OPTION(drop_probability, IADP_PARAM_NUMBER), .range = IADP_RANGE_BETWEEN, .max = 0.9,
     .advanced = true, .help = "The chance that a sample is lost. The last command then holds."},
    {OPTION(send_dx, IADP_PARAM_FLAG), .advanced = true,
     .help = "Send the exact derivative of the state, which real rigs rarely measure."},

    {OPTION(hidden_delay, IADP_PARAM_INTEGER), .unit = "periods", .range = IADP_RANGE_BETWEEN,
     .max = SIM_MAX_DELAY, .advanced = true,
     .help = "A further delay after the drive, which the samples' input does not show."},
    {PER_INPUT(dead_zone), .range = IADP_RANGE_NOT_NEGATIVE, .advanced = true,
     .help = "The actuator ignores this much of its input, either side of zero."},
    {PER_INPUT(lag), .unit = "s", .range = IADP_RANGE_NOT_NEGATIVE, .advanced = true,
     .help = "Time constant of the actuator's first-order lag; 0 for none."},
    {REGIME(sim_options, gain), .initial = 1, .advanced = true,
     .help = "Multiplies the actuator's effect. A negative gain reverses it."},

    {REGIME(sim_options, load), .advanced = true,
     .help = "A constant disturbance, added to the actuator's effect in the input's unit."},
    {PER_INPUT(square_load), .advanced = true,
     .help = "Amplitude of a square-wave load, which starts with this sign."},
    {OPTION(square_period, IADP_PARAM_NUMBER), .unit = "s", .range = IADP_RANGE_POSITIVE,
     .initial = 2, .advanced = true, .help = "One whole cycle of the square-wave load."},
    {PER_INPUT(random_load), .range = IADP_RANGE_NOT_NEGATIVE, .advanced = true,
     .help = "Standard deviation of a random load."},
    {OPTION(random_load_time, IADP_PARAM_NUMBER), .unit = "s", .range = IADP_RANGE_NOT_NEGATIVE,
     .initial = 0.1, .advanced = true,
     .help = "Correlation time of the random load; 0 draws it afresh every period."},
    {0}};

const iadp_param sim_change_params[] = {
    {.name = "time",
     .unit = "s",
     .offset = offsetof(sim_change, time),
     .kind = IADP_PARAM_NUMBER,
     .range = IADP_RANGE_NOT_NEGATIVE,
     .initial = NAN,
     .help = "When the change happens, from the start of each attempt."},
    {REGIME(sim_change, gain), .initial = NAN,
     .help = "The actuator's gain from then on. A negative gain reverses it."},
    {REGIME(sim_change, load), .initial = NAN,
     .help = "The constant load from then on, in the input's unit."},
    {0}};
