// A geared motor on an H-bridge, with a potentiometer on its shaft, for an Arduino Uno.
// Wiring: the wiper to A0, the driver's PWM input to pin 9 and its direction input to pin 8.
// Pins float during a reset, so fit a pull-down resistor on the PWM line.
#include <avr/wdt.h>
#include <iadp_board.h>

const uint8_t SENSOR_PIN = A0, DIRECTION_PIN = 8, PWM_PIN = 9;
const float SUPPLY = 6.0f; // V
const float TRAVEL = 5.0f; // rad, from one end of the potentiometer to the other

const iadp_board_state states[] = {
    // name, unit, trip limits, wraps, rate of
    {"angle", "rad", -2.2f, 2.2f, false, NULL},
    {"speed", "rad/s", 0, 0, false, "angle"},
};
const iadp_board_input inputs[] = {
    // name, unit, limits, safe value
    {"voltage", "V", -SUPPLY, SUPPLY, 0},
};

bool readRig(float *x) {
    x[0] = (analogRead(SENSOR_PIN) / 1023.0f - 0.5f) * TRAVEL;
    return true;
}

void writeRig(const float *u) {
    digitalWrite(DIRECTION_PIN, u[0] < 0 ? HIGH : LOW);
    analogWrite(PWM_PIN, (int)(fabs(u[0]) / SUPPLY * 255 + 0.5f));
}

int receiveByte() {
    return Serial.read();
}

void sendBytes(const uint8_t *bytes, size_t count) {
    Serial.write(bytes, count);
}

uint32_t readClock() {
    return micros();
}

const iadp_board_rig rig = {
    "arduino-motor",
    10000, // period, in microseconds
    states,          sizeof states / sizeof *states,
    inputs,          sizeof inputs / sizeof *inputs,
    readRig,         writeRig,
    receiveByte,     sendBytes,
    readClock,
};
iadp_board board;

void setup() {
    // If this sketch ever hangs, the chip resets, which turns the motor off.
    wdt_enable(WDTO_60MS);
    pinMode(DIRECTION_PIN, OUTPUT);
    pinMode(PWM_PIN, OUTPUT);
    iadp_board_begin(&board, &rig);
    Serial.begin(115200);
}

void loop() {
    iadp_board_poll(&board);
    wdt_reset();
}
