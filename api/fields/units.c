#include "api/fields/units.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/base/decimal.h"
#include "api/base/repeatable.h"
#include "api/base/utf8.h"

#define MINUS_SIGN "\u2212"
#define DIGITS "0123456789"

/* A suffix shifts the decimal point, so that 44.1 kHz is exactly 44100, and then multiplies. */
struct suffix {
    const char *text;
    int32_t exponent;
    double factor;
};

#define DECIBELS 0.0 /* in place of a factor */

static const struct suffix plain[] = {{0}};
static const struct suffix hertz[] = {{"Hz", 0, 1}, {"kHz", 3, 1}, {"k", 3, 1}, {0}};
static const struct suffix seconds[] = {{"s", 0, 1},    {"sec", 0, 1},  {"ms", -3, 1},
                                        {"min", 0, 60}, {"h", 0, 3600}, {0}};
static const struct suffix level[] = {{"dB", 0, DECIBELS}, {"dBFS", 0, DECIBELS}, {0}};
static const struct suffix degrees[] = {{"deg", 0, 1}, {"\u00B0", 0, 1}, {0}};
static const struct suffix bytes[] = {{"B", 0, 1},        {"kB", 3, 1},
                                      {"MB", 6, 1},       {"GB", 9, 1},
                                      {"KiB", 0, 0x1p10}, {"MiB", 0, 0x1p20},
                                      {"GiB", 0, 0x1p30}, {"Ki", 0, 0x1p10},
                                      {"Mi", 0, 0x1p20},  {"Gi", 0, 0x1p30},
                                      {"K", 0, 0x1p10},   {"M", 0, 0x1p20},
                                      {"G", 0, 0x1p30},   {0}};

static const struct {
    const struct suffix *suffixes;
    const char *symbol;
    const char *forms;
} units[] = {
    [UNIT_NONE] = {plain, "", "a number"},
    [UNIT_HERTZ] = {hertz, " Hz", "hertz, such as 8000 or 44.1kHz"},
    [UNIT_PITCH] =
        {hertz, " Hz",
         "hertz, such as 440 or 1kHz, or a note, such as A4, Bb3 or C#5 (C%235 in a URL)"},
    [UNIT_SECONDS] = {seconds, " s", "seconds, such as 2, 250ms or 5min"},
    [UNIT_LEVEL] = {level, "", "a factor, such as 0.5, or decibels, such as -6dB"},
    [UNIT_DEGREES] = {degrees, " degrees", "degrees, such as 90"},
    [UNIT_BYTES] = {bytes, " bytes", "bytes, such as 65536, 64MiB or 1GB"},
};

const char *unit_forms(enum unit unit)
{
    return units[unit].forms;
}

const char *unit_symbol(enum unit unit)
{
    return units[unit].symbol;
}

/* The length of [sign] digits [. digits], or 0 if there is no digit. */
static size_t mantissa_length(const char *text)
{
    size_t sign = *text == '-' || *text == '+';
    size_t whole = strspn(text + sign, DIGITS);
    size_t point = text[sign + whole] == '.';
    size_t fraction = point ? strspn(text + sign + whole + 1, DIGITS) : 0;
    return whole + fraction > 0 ? sign + whole + point + fraction : 0;
}

/* In a query "1e+3" arrives as "1e 3", and strtol() reads a space as it would the plus. */
static const char *read_exponent(const char *text, long *exponent)
{
    enum { FAR_PAST_ANY_DOUBLE = 100000 };
    *exponent = 0;
    if (tolower((uint8_t)text[0]) != 'e' || !text[1])
        return text;
    if (!isdigit((uint8_t)text[1 + (strchr("+- ", text[1]) != NULL)]))
        return text;
    char *end = NULL;
    *exponent = strtol(text + 1, &end, 10);
    if (*exponent > FAR_PAST_ANY_DOUBLE || *exponent < -FAR_PAST_ANY_DOUBLE)
        *exponent = *exponent > 0 ? FAR_PAST_ANY_DOUBLE : -FAR_PAST_ANY_DOUBLE;
    return end;
}

static const struct suffix *find_suffix(const char *text, enum unit unit)
{
    static const struct suffix none = {"", 0, 1};
    if (is_word(text, ""))
        return &none;
    for (const struct suffix *suffix = units[unit].suffixes; suffix->text; suffix++)
        if (is_word(text, suffix->text))
            return suffix;
    return NULL;
}

static bool read_suffixed(const char *text, enum unit unit, double *number)
{
    enum { MAX_DIGITS = 400 };
    const char *after_minus = skip_word(text, MINUS_SIGN);
    text = after_minus ? after_minus : text;
    size_t length = mantissa_length(text);
    if (length == 0 || length > MAX_DIGITS || (after_minus && strchr("+-", *text)))
        return false;
    long exponent = 0;
    const struct suffix *suffix = find_suffix(read_exponent(text + length, &exponent), unit);
    if (!suffix)
        return false;

    char shifted[MAX_DIGITS + 16];
    if (suffix->exponent != 0 || exponent != 0) {
        snprintf(shifted, sizeof shifted, "%.*se%ld", (int)length, text,
                 exponent + suffix->exponent);
        text = shifted;
    }
    double value = 0;
    read_decimal(text, &value);
    value = after_minus ? -value : value;
    *number = suffix->factor == DECIBELS ? repeatable_exp2(value / 20 * (M_LN10 / M_LN2))
                                         : value * suffix->factor;
    return true;
}

double midi_hertz(double note)
{
    return 440 * repeatable_exp2((note - 69) / 12);
}

/* Scientific pitch notation: C4 is middle C, and A4 is 440 Hz. */
static bool read_note(const char *text, double *number)
{
    static const char scale[] = "c_d_ef_g_a_b";
    static const struct {
        const char *sign;
        int32_t semitones;
    } accidentals[] = {{"#", 1}, {"\u266F", 1}, {"b", -1}, {"\u266D", -1}, {"", 0}};

    const char *letter = isalpha((uint8_t)*text) ? strchr(scale, tolower((uint8_t)*text)) : NULL;
    if (!letter)
        return false;
    size_t i = 0;
    while (!skip_word(text + 1, accidentals[i].sign))
        i++;
    text = skip_word(text + 1, accidentals[i].sign);

    size_t sign = *text == '-';
    size_t digits = strspn(text + sign, DIGITS);
    if (digits < 1 || digits > 2 || !is_word(text + sign + digits, ""))
        return false;
    long octave = strtol(text, NULL, 10);
    *number = midi_hertz((double)(12 * (octave + 1) + (letter - scale) + accidentals[i].semitones));
    return true;
}

bool read_quantity(const char *text, enum unit unit, double *number)
{
    text = skip_spaces(text);
    const char *rest = read_decimal(text, number);
    return (rest && !*rest) || read_suffixed(text, unit, number) ||
           (unit == UNIT_PITCH && read_note(text, number));
}
