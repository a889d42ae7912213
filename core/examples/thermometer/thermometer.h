/* A talking thermometer, which joins words from isine pack. make-words makes its words.h. */
#ifndef THERMOMETER_H
#define THERMOMETER_H

#include <isine.h>

/* Says "minus twenty one degrees", or "error" beyond 99 either way. */
void thermometer_say(int32_t celsius);

/* The board's own: queues samples at 8 kHz for its DAC or PWM, and waits if the queue is full. */
void speaker_write(const int16_t *samples, size_t count);

#endif
