#include "thermometer.h"

#include "words.h"

struct word {
    const uint8_t *phrase;
    size_t size;
};

#define WORD(array)                                                                                \
    {                                                                                              \
        (array), sizeof(array)                                                                     \
    }

static const struct word units[] = {
    WORD(zero),    WORD(one),     WORD(two),       WORD(three),    WORD(four),
    WORD(five),    WORD(six),     WORD(seven),     WORD(eight),    WORD(nine),
    WORD(ten),     WORD(eleven),  WORD(twelve),    WORD(thirteen), WORD(fourteen),
    WORD(fifteen), WORD(sixteen), WORD(seventeen), WORD(eighteen), WORD(nineteen),
};

static const struct word tens[] = {
    WORD(twenty), WORD(thirty),  WORD(forty),  WORD(fifty),
    WORD(sixty),  WORD(seventy), WORD(eighty), WORD(ninety),
};

/* Every phrase fades in and out, so one can follow another with no click. */
static void say(struct word word)
{
    static isine_talker talker;
    int16_t samples[32];
    isine_talker_start(&talker, word.phrase, word.size);
    for (size_t count = 0; (count = isine_talker_render(&talker, samples, 32)) > 0;)
        speaker_write(samples, count);
}

void thermometer_say(int32_t celsius)
{
    if (celsius < -99 || celsius > 99) {
        say((struct word)WORD(error));
        return;
    }
    if (celsius < 0)
        say((struct word)WORD(minus));
    int32_t number = celsius < 0 ? -celsius : celsius;
    if (number >= 20)
        say(tens[number / 10 - 2]);
    if (number < 20 || number % 10 != 0)
        say(units[number < 20 ? number : number % 10]);
    say(number == 1 ? (struct word)WORD(degree) : (struct word)WORD(degrees));
}
