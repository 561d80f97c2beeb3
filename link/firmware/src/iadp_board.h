/* A microcontroller's end of the serial link to iadp-serial-bridge, with the watchdog on the board.
 * Portable C99 without allocation: describe the rig, give five functions, and keep polling. */
#ifndef IADP_BOARD_H
#define IADP_BOARD_H

#include "iadp_frame.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    IADP_BOARD_MAX_STATES = 16,
    IADP_BOARD_MAX_INPUTS = 8
};

/* Names and units are cut at IADP_FRAME_TEXT bytes. */
typedef struct {
    const char *name;
    const char *unit;
    float min, max;      /* trip limits; both 0 for none */
    bool wrap;           /* an angle that wraps at +-pi */
    const char *rate_of; /* the measured state whose rate this is, derived by the bridge; or NULL */
} iadp_board_state;

typedef struct {
    const char *name;
    const char *unit;
    float min, max, safe;
} iadp_board_input;

typedef struct {
    const char *name;
    uint32_t period_us;
    const iadp_board_state *states;
    uint8_t state_count;
    const iadp_board_input *inputs;
    uint8_t input_count;

    /* Sets x[i] for each state that is not derived. False ends the run at the safe inputs. */
    bool (*read)(float *x);
    /* Receives only inputs within their limits. */
    void (*write)(const float *u);

    int (*receive)(void); /* the next byte, or -1 at once if there is none */
    void (*send)(const uint8_t *bytes, size_t count);
    uint32_t (*microseconds)(void); /* may wrap round */
} iadp_board_rig;

typedef struct {
    const iadp_board_rig *rig;
    iadp_frame_decoder decoder;
    uint32_t signature; /* of the description, by which the bridge notices new firmware */
    uint8_t status;
    uint32_t watchdog_us, fed_at;
    float u[IADP_BOARD_MAX_INPUTS];
} iadp_board;

/* Writes the safe inputs. Returns false, and the board stays silent, if the rig has too many states
 * or inputs. `rig` must outlive the board. */
bool iadp_board_begin(iadp_board *board, const iadp_board_rig *rig);

/* Keeps the watchdog and answers the bridge. Call it as often as you can, and never block between
 * calls. Only the chip's own watchdog timer can make up for a program that stops calling it. */
void iadp_board_poll(iadp_board *board);

#ifdef __cplusplus
}
#endif

#endif
