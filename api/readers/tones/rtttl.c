/* RTTTL ring tones: name:settings:notes. Letter case and white space do not matter. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "api/readers/checks.h"
#include "api/readers/tones/scanner.h"
#include "api/readers/tones/sequence.h"

/* A note that is followed by its equal ends this much sooner, or by an eighth if that is less. */
#define GAP_SECONDS 0.02

enum { BEATS_IN_WHOLE = 4, SEMITONES = 12 };

struct range {
    uint32_t least;
    uint32_t most;
    const char *description;
};

static const struct range lengths = {
    .least = 1, .most = 128, .description = "a length from 1 to 128"};
static const struct range octaves = {.least = 0, .most = 9, .description = "an octave from 0 to 9"};
static const struct range tempos = {
    .least = 1, .most = 10000, .description = "from 1 to 10000 beats a minute"};

/* A length is the number of such notes in a whole one. */
struct settings {
    uint32_t length;
    uint32_t octave;
    uint32_t tempo;
};

struct written_note {
    const char *at;
    double hertz; /* 0 for a rest */
    double seconds;
};

static bool is_at_digit(const struct tune *tune)
{
    return isdigit((uint8_t)*tune->at);
}

static bool read_number(struct tune *tune, const struct range *range, uint32_t *number)
{
    const char *start = tune->at;
    for (*number = 0; is_at_digit(tune) && *number <= range->most; tune_move(tune, tune->at + 1))
        *number = *number * 10 + (uint32_t)(*tune->at - '0');
    if (tune->at == start || *number < range->least || *number > range->most)
        return tune_expect(tune, start, range->description);
    return true;
}

/* ---- The name and the settings ---- */

/* The settings lie between the last two colons, so that a name may have colons of its own. */
static bool skip_name(struct tune *tune)
{
    const char *first = strchr(tune->at, ':');
    const char *second = first ? strchr(first + 1, ':') : NULL;
    if (!second)
        return tune_expect(tune, tune->at,
                           "name:settings:notes, such as Scale:d=8,o=5,b=120:c,d,e");
    for (const char *third = NULL; (third = strchr(second + 1, ':'));
         first = second, second = third)
        if (first + strcspn(first, "=,\r\n") < second || second == first + 1)
            return tune_expect(tune, third,
                               "only notes after the settings; give one tune at a time");
    tune_move(tune, first + 1);
    return true;
}

static bool read_setting(struct tune *tune, struct settings *settings)
{
    const char *name = tune->at;
    int letters = 0;
    while (isalpha((uint8_t)name[letters]))
        letters++;
    tune_move(tune, name + letters);
    if (letters == 0 || !tune_take(tune, "="))
        return tune_expect(tune, name, "a setting, such as d=4, o=5 or b=120");

    switch (letters == 1 ? tolower((uint8_t)*name) : 0) {
    case 'd':
        return read_number(tune, &lengths, &settings->length);
    case 'o':
        return read_number(tune, &octaves, &settings->octave);
    case 'b':
        return read_number(tune, &tempos, &settings->tempo);
    default:
        notify(tune->sequence->task,
               "rtttl: the setting %.*s was skipped; only d, o and b are read", letters, name);
        tune_move(tune, tune->at + strcspn(tune->at, ",:"));
        return true;
    }
}

static bool read_settings(struct tune *tune, struct settings *settings)
{
    *settings = (struct settings){.length = 4, .octave = 6, .tempo = 63};
    while (!tune_take(tune, ":"))
        if (!tune_take(tune, ",") && !read_setting(tune, settings))
            return false;
    return true;
}

/* ---- The notes ---- */

/* [length]letter[#][.][octave][.], with one dot at most. */
static bool read_note(struct tune *tune, const struct settings *settings, struct written_note *note)
{
    static const char scale[] = "c_d_ef_g_a_b";
    uint32_t length = settings->length;
    uint32_t octave = settings->octave;
    note->at = tune->at;
    if (is_at_digit(tune) && !read_number(tune, &lengths, &length))
        return false;

    int letter = tolower((uint8_t)*tune->at);
    const char *degree = isalpha(letter) ? strchr(scale, letter == 'h' ? 'b' : letter) : NULL;
    if (!degree && letter != 'p')
        return tune_expect(tune, tune->at, "a note from a to h, or p for a rest");
    tune_move(tune, tune->at + 1);
    bool is_sharp = tune_take(tune, "#");
    bool is_dotted = tune_take(tune, ".");
    if (is_at_digit(tune) && !read_number(tune, &octaves, &octave))
        return false;
    is_dotted = is_dotted || tune_take(tune, ".");
    if (*tune->at != ',' && *tune->at != '\0')
        return tune_expect(tune, tune->at, "a comma after a note such as 8c#6.");

    double beats = (is_dotted ? 1.5 : 1) * BEATS_IN_WHOLE / length;
    note->seconds = beats * 60 / settings->tempo;
    note->hertz =
        degree ? midi_hertz(SEMITONES * (octave + 1.0) + (double)(degree - scale) + is_sharp) : 0;
    return true;
}

static bool add_note(const struct tune *tune, const struct written_note *note, double next_hertz)
{
    struct sequence *sequence = tune->sequence;
    bool is_repeated = note->hertz > 0 && note->hertz == next_hertz;
    double gap = is_repeated ? fmin(GAP_SECONDS, note->seconds / 8) : 0;
    struct chord chord = {
        .seconds = note->seconds - gap,
        .amplitude = sequence->amplitude,
        .hertz = &note->hertz,
        .count = 1,
    };
    if (!check_seconds(sequence->task, sequence->score, chord.seconds, FIELD(tune->field)))
        return tune_blame(tune, note->at);
    return (add_chord(sequence, chord, tune->field) && add_rest(sequence, gap)) ||
           tune_blame(tune, note->at);
}

static bool has_next_note(struct tune *tune)
{
    while (*tune->at == ',')
        tune_move(tune, tune->at + 1);
    return *tune->at != '\0';
}

bool add_rtttl(struct sequence *sequence, const struct values *values)
{
    struct tune tune = tune_begin(sequence, "rtttl", values->of[F_RTTTL].text);
    struct settings settings;
    struct written_note note = {0};
    if (!skip_name(&tune) || !read_settings(&tune, &settings))
        return false;
    if (!has_next_note(&tune))
        return tune_expect(&tune, tune.at, "at least one note");
    if (!read_note(&tune, &settings, &note))
        return false;

    double first_hertz = note.hertz;
    for (struct written_note next = {0}; has_next_note(&tune); note = next)
        if (!read_note(&tune, &settings, &next) || !add_note(&tune, &note, next.hertz))
            return false;
    return add_note(&tune, &note, values->of[F_REPEAT].number > 1 ? first_hertz : 0);
}
