#include "api/fields/table.h"

#include <math.h>

#define AUDIO (SCOPE_TONE | SCOPE_SEQUENCE | SCOPE_PARTIALS | SCOPE_VOICE)
#define TONES (SCOPE_TONE | SCOPE_STEP)

#define FREQUENCY_ALIASES " f hz hertz pitch note tone "
#define AMPLITUDE_ALIASES " volume vol level gain db "
#define DURATION_ALIASES " length len seconds secs time "

const char *const encoding_words[] = {"u8", "s16", "s24", "s32", "f32", "ulaw", "alaw", NULL};
const char *const format_words[] = {"wav", "raw", "flac", "opus", "mp3", NULL};
const char *const method_words[] = {"core", "lookup", "linear", "tangent", "parabola", NULL};
static const char *const sweep_words[] = {"linear", "log", NULL};
static const char *const gain_words[] = {"auto", NULL};

/* clang-format off */
static const struct field table[] = {
    /* ---- Tones, and the steps of a sequence ---- */
    {F_FREQUENCY, SCOPE_TONE, "frequency", TYPE_NUMBER, UNIT_PITCH,
     .traits = REQUIRED | ABOVE_MIN | REPEATABLE, .max = INFINITY, .aliases = FREQUENCY_ALIASES,
     .several = "a chord",
     .help = "Hertz below half the sample rate, or a note such as A4. Several make a chord."},
    {F_FREQUENCY, SCOPE_STEP, "frequency", TYPE_NUMBER, UNIT_PITCH,
     .traits = REQUIRED | REPEATABLE, .max = INFINITY, .aliases = FREQUENCY_ALIASES,
     .several = "a chord",
     .help = "Hertz or a note; 0 is a rest. Several make a chord."},
    {F_AMPLITUDE, SCOPE_TONE | SCOPE_SEQUENCE, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1, .fallback = "0.5", .aliases = AMPLITUDE_ALIASES,
     .help = "Peak level, or decibels such as -6dB. The notes of a chord share it."},
    {F_AMPLITUDE, SCOPE_STEP, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1, .aliases = AMPLITUDE_ALIASES,
     .help = "Peak level. The sequence's, if absent."},
    {F_DURATION, TONES, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .fallback = "1", .aliases = DURATION_ALIASES,
     .help = "Seconds, or a time such as 250ms."},
    {F_PHASE, SCOPE_TONE, "phase", TYPE_NUMBER, UNIT_DEGREES,
     .min = -1e9, .max = 1e9, .fallback = "0",
     .help = "Degrees at the first sample."},
    {F_PHASE, SCOPE_STEP, "phase", TYPE_NUMBER, UNIT_DEGREES,
     .min = -1e9, .max = 1e9,
     .help = "Degrees at the first sample. If absent it runs on from the step before."},
    {F_END_FREQUENCY, TONES, "end_frequency", TYPE_NUMBER, UNIT_PITCH,
     .traits = ABOVE_MIN, .max = INFINITY, .aliases = " to stop endfreq ",
     .help = "Sweep to this frequency, reached at the end."},
    {F_SWEEP, TONES, "sweep", TYPE_CHOICE,
     .words = sweep_words, .fallback = "linear",
     .help = "Equal hertz or equal octaves per second."},
    {F_FADE, SCOPE_TONE, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .fallback = "0",
     .help = "Raised-cosine fade at each end, up to half the duration."},
    {F_FADE, SCOPE_STEP, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600,
     .help = "Fade at each end of this step, in place of the sequence's."},

    /* ---- Sequences ---- */
    {F_STEPS, SCOPE_SEQUENCE, "steps", TYPE_ARRAY,
     .item_scope = SCOPE_STEP, .aliases = " tones notes ",
     .help = "Tones to play in turn, as a JSON array."},
    {F_DTMF, SCOPE_SEQUENCE, "dtmf", TYPE_TEXT,
     .aliases = " digits number phone dial ",
     .help = "Telephone keys 0-9, A-D, * and #. A comma pauses for 2 s."},
    {F_ON, SCOPE_SEQUENCE, "on", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .fallback = "100ms",
     .help = "How long each dtmf key sounds."},
    {F_OFF, SCOPE_SEQUENCE, "off", TYPE_NUMBER, UNIT_SECONDS,
     .max = INFINITY, .fallback = "100ms", .aliases = " gap ",
     .help = "The silence after each dtmf key."},
    {F_INDICATION, SCOPE_SEQUENCE, "indication", TYPE_TEXT,
     .help = "An Asterisk tone list, such as 350+440/500,0/500."},
    {F_DURATION, SCOPE_SEQUENCE, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .aliases = DURATION_ALIASES,
     .help = "How long to play an indication. One pass, if absent."},
    {F_REPEAT, SCOPE_SEQUENCE, "repeat", TYPE_INTEGER,
     .min = 1, .max = MAX_REPEAT, .fallback = "1", .aliases = " loop loops count times ",
     .help = "How many times to play it all."},
    {F_FADE, SCOPE_SEQUENCE, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .fallback = "2ms",
     .help = "Raised-cosine fade at each edge between sound and silence."},

    /* ---- Partials ---- */
    {F_TRACKS, SCOPE_PARTIALS, "tracks", TYPE_ARRAY,
     .item_scope = SCOPE_TRACK, .aliases = " partials ",
     .help = "The partials, as a JSON array. Or send a .swi, SPEAR or SDIF file instead of JSON."},
    {F_POINTS, SCOPE_TRACK, "points", TYPE_ARRAY,
     .traits = REQUIRED,
     .help = "[seconds, hertz, amplitude] in order of time, each with a phase in degrees or not."},
    {F_SPEED, SCOPE_PARTIALS, "speed", TYPE_NUMBER,
     .min = 0.001, .max = 1000, .fallback = "1", .aliases = " tempo ",
     .help = "Divides every time."},
    {F_PITCH, SCOPE_PARTIALS, "pitch", TYPE_NUMBER,
     .min = 0.001, .max = 1000, .fallback = "1", .aliases = " transpose ",
     .help = "Multiplies every frequency."},

    /* ---- Voices ---- */
    {F_FRAMES, SCOPE_VOICE, "frames", TYPE_ARRAY,
     .traits = REQUIRED, .item_scope = SCOPE_FRAME,
     .help = "States of the voice, as a JSON array. Each glides to the next; the last holds."},
    {F_DURATION, SCOPE_FRAME, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = REQUIRED | ABOVE_MIN, .max = INFINITY, .aliases = DURATION_ALIASES,
     .help = "Seconds until the next frame."},
    {F_F0, SCOPE_FRAME, "f0", TYPE_NUMBER, UNIT_PITCH,
     .min = 20, .max = INFINITY, .aliases = " pitch frequency hz ",
     .help = "The pitch. A frame of amplitude 0 needs none."},
    {F_AMPLITUDE, SCOPE_FRAME, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1, .aliases = AMPLITUDE_ALIASES,
     .help = "With formants, the sum of the harmonics (0.5); with harmonics, a factor (1)."},
    {F_FORMANTS, SCOPE_FRAME, "formants", TYPE_ARRAY,
     .help = "Up to 8 of [hertz, bandwidth], which shape the harmonics of f0."},
    {F_HARMONICS, SCOPE_FRAME, "harmonics", TYPE_ARRAY,
     .help = "Up to 1024 amplitudes, of f0, twice f0 and so on."},
    {F_VOICING, SCOPE_FRAME, "voicing", TYPE_NUMBER,
     .max = 1, .fallback = "1",
     .help = "1 is all harmonics; 0 is all noise, a whisper."},
    {F_GAIN, SCOPE_PARTIALS | SCOPE_VOICE, "gain", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1e5, .words = gain_words, .fallback = "auto", .aliases = " volume amplitude level ",
     .help = "A factor or decibels. auto is 1, or just enough less not to clip."},

    /* ---- Output ---- */
    {F_CHANNEL, AUDIO | SCOPE_STEP | SCOPE_TRACK, "channel", TYPE_INTEGER,
     .min = 1, .max = MAX_CHANNELS,
     .help = "Sound on this channel only."},
    {F_CHANNELS, AUDIO, "channels", TYPE_INTEGER,
     .min = 1, .max = MAX_CHANNELS, .fallback = "1", .aliases = " stereo ",
     .help = "Channels in the output."},
    {F_SAMPLE_RATE, AUDIO, "sample_rate", TYPE_INTEGER, UNIT_HERTZ,
     .min = MIN_SAMPLE_RATE, .max = MAX_SAMPLE_RATE, .fallback = "48000",
     .aliases = " sr fs samplingrate ",
     .help = "Samples per second."},
    {F_ENCODING, AUDIO, "encoding", TYPE_CHOICE,
     .words = encoding_words, .fallback = "s16", .aliases = " bits depth bitdepth codec ",
     .help = "How a sample is stored."},
    {F_FORMAT, AUDIO, "format", TYPE_CHOICE,
     .words = format_words, .fallback = "wav", .aliases = " type container ",
     .help = "The kind of file. raw is little-endian and has no header."},
    {F_DITHER, AUDIO, "dither", TYPE_BOOLEAN,
     .fallback = "false",
     .help = "Add triangular dither before rounding."},

    /* ---- Accuracy ---- */
    {F_METHOD, SCOPE_ACCURACY, "method", TYPE_CHOICE,
     .words = method_words, .fallback = "core",
     .help = "The library's sine, or a simpler one to compare."},
    {F_TABLE_SIZE, SCOPE_ACCURACY, "table_size", TYPE_INTEGER,
     .min = 16, .max = 4096, .fallback = "256",
     .help = "Points in the table, a power of two. Not for core."},
    {F_TABLE_BITS, SCOPE_ACCURACY, "table_bits", TYPE_INTEGER,
     .min = 7, .max = 16, .fallback = "16",
     .help = "Fraction bits of an entry. Not for core."},
    {F_ERRORS, SCOPE_ACCURACY, "errors", TYPE_BOOLEAN,
     .fallback = "false",
     .help = "Add the error at each of the 65,536 phases."},

    /* ---- Analysis ---- */
    {F_PARTIALS, SCOPE_ANALYZE, "partials", TYPE_INTEGER,
     .min = 1, .max = 1000, .fallback = "80",
     .help = "The most partials that may sound at once."},
    {0},
};
/* clang-format on */

struct form request_form(uint32_t scope)
{
    return (struct form){table, scope};
}
