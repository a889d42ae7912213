#include "api/fields/table.h"

#include <math.h>

#define AUDIO (SCOPE_TONE | SCOPE_SEQUENCE | SCOPE_PARTIALS | SCOPE_VOICE)
#define TONES (SCOPE_TONE | SCOPE_STEP)

#define FREQUENCY_ALIASES " f hz hertz pitch note tone "
#define AMPLITUDE_ALIASES " volume vol level gain db "
#define WAVEFORM_ALIASES " wave shape noise "
#define DURATION_ALIASES " length len seconds secs time "

const char *const encoding_words[] = {"u8", "s16", "s24", "s32", "f32", "ulaw", "alaw", NULL};
const char *const format_words[] = {"wav", "raw", "flac", "opus", "mp3", NULL};
const char *const waveform_words[] = {"sine", "square", "saw", "triangle", "white", "pink", NULL};
const char *const method_words[] = {"core", "lookup", "linear", "tangent", "parabola",
                                    "q30",  "glide",  "dds",    "lean",    NULL};
static const char *const sweep_words[] = {"linear", "log", NULL};
static const char *const phases_words[] = {"auto", "keep", "ignore", NULL};
static const char *const gain_words[] = {"auto", NULL};

/* clang-format off */
static const struct spelling encoding_spellings[] = {
    {"u8", "8 8bit uint8 pcm8 pcm_u8"},
    {"s16", "16 16bit int16 i16 pcm16 linear16 s16le pcm_s16 pcm_s16le"},
    {"s24", "24 24bit int24 i24 pcm24 s24le pcm_s24 pcm_s24le"},
    {"s32", "32 32bit int32 i32 pcm32 s32le pcm_s32 pcm_s32le"},
    {"f32", "32 32bit float float32 32bit_float f32le pcm_f32 pcm_f32le"},
    {"ulaw", "u-law mulaw \u00B5-law \u03BC-law pcmu pcm_mulaw g711 g711u g711_ulaw"},
    {"alaw", "a-law pcma pcm_alaw g711 g711a g711_alaw"},
    {0},
};
static const struct spelling format_spellings[] = {
    {"wav", "wave .wav audio/wav"}, {"raw", "pcm .raw"}, {"flac", ".flac audio/flac"},
    {"opus", "ogg_opus .opus"}, {"mp3", ".mp3 audio/mpeg"}, {0},
};
static const struct spelling channels_spellings[] = {
    {"1", "mono"}, {"2", "stereo"}, {"4", "quad"}, {"6", "5.1"}, {"8", "7.1"}, {0},
};
static const struct spelling channel_spellings[] = {{"1", "left L"}, {"2", "right R"}, {0}};
static const struct spelling sweep_spellings[] = {
    {"linear", "lin"}, {"log", "logarithmic exponential exp"}, {0},
};
static const struct spelling waveform_spellings[] = {
    {"sine", "sin sinusoid"}, {"square", "sqr"}, {"saw", "sawtooth"}, {"triangle", "tri triangular"},
    {"white", "white_noise noise"}, {"pink", "pink_noise noise"}, {0},
};

static const struct field table[] = {
    /* ---- Tones, and the steps of a sequence ---- */
    {F_FREQUENCY, SCOPE_TONE, "frequency", TYPE_NUMBER, UNIT_PITCH,
     .traits = REPEATABLE, .max = INFINITY, .aliases = FREQUENCY_ALIASES,
     .several = "a chord",
     .letter = 'f',
     .help = "Hertz or a note such as A4. Several make a chord. Required, except for noise."},
    {F_FREQUENCY, SCOPE_STEP, "frequency", TYPE_NUMBER, UNIT_PITCH,
     .traits = REPEATABLE, .max = INFINITY, .aliases = FREQUENCY_ALIASES,
     .several = "a chord",
     .help = "Hertz or a note; 0 is a rest. Several make a chord. Required, except for noise."},
    {F_AMPLITUDE, SCOPE_TONE, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .traits = REPEATABLE, .max = 1, .aliases = AMPLITUDE_ALIASES,
     .several = "a level for each note",
     .letter = 'a',
     .help = "Peak level, or decibels such as -6dB (0.5; noise 0.1). Shared, or one for each note."},
    {F_AMPLITUDE, SCOPE_SEQUENCE, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1, .aliases = AMPLITUDE_ALIASES,
     .letter = 'a',
     .help = "Peak level, or decibels such as -6dB (0.5; noise 0.1). The notes of a chord share it."},
    {F_AMPLITUDE, SCOPE_STEP, "amplitude", TYPE_NUMBER, UNIT_LEVEL,
     .traits = REPEATABLE, .max = 1, .aliases = AMPLITUDE_ALIASES,
     .several = "a level for each note",
     .help = "Peak level, shared or one for each note. The sequence's, if absent."},
    {F_DURATION, SCOPE_TONE, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .fallback = "1", .aliases = DURATION_ALIASES,
     .letter = 'd',
     .help = "Seconds, or a time such as 250ms."},
    {F_DURATION, SCOPE_STEP, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .fallback = "1", .aliases = DURATION_ALIASES,
     .long_seconds = 50,
     .help = "Seconds, or a time such as 250ms."},
    {F_PHASE, SCOPE_TONE, "phase", TYPE_NUMBER, UNIT_DEGREES,
     .traits = REPEATABLE, .min = -1e9, .max = 1e9, .fallback = "0",
     .several = "a phase for each note",
     .help = "Degrees at the first sample: one value, or one for each note."},
    {F_PHASE, SCOPE_STEP, "phase", TYPE_NUMBER, UNIT_DEGREES,
     .traits = REPEATABLE, .min = -1e9, .max = 1e9,
     .several = "a phase for each note",
     .help = "Degrees at the first sample. If absent it runs on from the step before."},
    {F_WAVEFORM, SCOPE_TONE | SCOPE_SEQUENCE, "waveform", TYPE_CHOICE,
     .words = waveform_words, .fallback = "sine", .aliases = WAVEFORM_ALIASES,
     .spellings = waveform_spellings, .letter = 'w',
     .help = "The shape of the wave, without aliasing, or the colour of noise."},
    {F_WAVEFORM, SCOPE_STEP, "waveform", TYPE_CHOICE,
     .words = waveform_words, .aliases = WAVEFORM_ALIASES,
     .spellings = waveform_spellings,
     .help = "The shape of the wave, or the colour of noise. The sequence's, if absent."},
    {F_SEED, SCOPE_TONE | SCOPE_SEQUENCE, "seed", TYPE_INTEGER,
     .max = UINT32_MAX, .fallback = "0",
     .help = "Picks the noise. The same seed gives the same samples."},
    {F_SEED, SCOPE_STEP, "seed", TYPE_INTEGER,
     .max = UINT32_MAX,
     .help = "Picks the noise. The sequence's, if absent."},
    {F_END_FREQUENCY, TONES, "end_frequency", TYPE_NUMBER, UNIT_PITCH,
     .max = INFINITY, .aliases = " to stop endfreq ",
     .help = "Sweep to this frequency, reached at the end."},
    {F_SWEEP, TONES, "sweep", TYPE_CHOICE,
     .words = sweep_words, .fallback = "linear",
     .spellings = sweep_spellings,
     .help = "Equal hertz or equal octaves per second."},
    {F_FADE, SCOPE_TONE, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .fallback = "0",
     .help = "Raised-cosine fade at each end, up to half the duration."},
    {F_FADE, SCOPE_STEP, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600,
     .help = "Fade at each end of this step, in place of the sequence's."},
    {F_FADE_IN, TONES, "fade_in", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .aliases = " attack ",
     .help = "The fade at the start, in place of fade."},
    {F_FADE_OUT, TONES, "fade_out", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .aliases = " release ",
     .help = "The fade at the end, in place of fade."},
    {F_DECAY, TONES, "decay", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = 1e6, .aliases = " t60 rt60 ",
     .help = "The time in which the level falls by 60 dB."},
    {F_AM_FREQUENCY, TONES, "am_frequency", TYPE_NUMBER, UNIT_HERTZ,
     .traits = ABOVE_MIN, .max = INFINITY, .aliases = " am tremolo ",
     .help = "Modulate the amplitude at this frequency."},
    {F_AM_DEPTH, TONES, "am_depth", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1, .fallback = "1",
     .help = "How deeply the amplitude is modulated; 1 reaches silence."},
    {F_FM_FREQUENCY, TONES, "fm_frequency", TYPE_NUMBER, UNIT_HERTZ,
     .min = 0.001, .max = INFINITY, .aliases = " fm vibrato warble ",
     .help = "Modulate the frequency at this frequency. Needs fm_deviation."},
    {F_FM_DEVIATION, TONES, "fm_deviation", TYPE_NUMBER, UNIT_HERTZ,
     .max = INFINITY, .aliases = " fmdepth ",
     .help = "How far the frequency swings to either side."},

    /* ---- Sequences ---- */
    {F_STEPS, SCOPE_SEQUENCE, "steps", TYPE_ARRAY,
     .item_scope = SCOPE_STEP, .aliases = " tones notes ",
     .help = "Tones to play in turn, as a JSON array."},
    {F_DTMF, SCOPE_SEQUENCE, "dtmf", TYPE_TEXT,
     .aliases = " digits number phone dial ",
     .help = "Telephone keys 0-9, A-D, * and #. A comma pauses for 2 s, w for 0.5 s, W for 1 s."},
    {F_ON, SCOPE_SEQUENCE, "on", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .fallback = "100ms",
     .long_seconds = 10,
     .help = "How long each dtmf key sounds."},
    {F_OFF, SCOPE_SEQUENCE, "off", TYPE_NUMBER, UNIT_SECONDS,
     .max = INFINITY, .fallback = "100ms", .aliases = " gap ",
     .long_seconds = 10,
     .help = "The silence after each dtmf key."},
    {F_INDICATION, SCOPE_SEQUENCE, "indication", TYPE_TEXT,
     .help = "An Asterisk tone list, such as 350+440/500,0/500."},
    {F_RTTTL, SCOPE_SEQUENCE, "rtttl", TYPE_TEXT,
     .aliases = " ringtone tune melody ",
     .help = "A ring tone, such as Scale:d=8,o=5,b=120:c,d,e,f,2g."},
    {F_TGML, SCOPE_SEQUENCE, "tgml", TYPE_TEXT,
     .aliases = " tonestream teletone ",
     .help = "A FreeSWITCH tone script, such as %(2000,4000,440,480)."},
    {F_DURATION, SCOPE_SEQUENCE, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = ABOVE_MIN, .max = INFINITY, .aliases = DURATION_ALIASES,
     .letter = 'd',
     .help = "How long to play an indication or a tgml script. One pass, if absent."},
    {F_REPEAT, SCOPE_SEQUENCE, "repeat", TYPE_INTEGER,
     .min = 1, .max = MAX_REPEAT, .fallback = "1", .aliases = " loop loops count times ",
     .help = "How many times to play it all."},
    {F_FADE, SCOPE_SEQUENCE, "fade", TYPE_NUMBER, UNIT_SECONDS,
     .max = 3600, .fallback = "2ms",
     .long_seconds = 2,
     .help = "Raised-cosine fade at each edge between sound and silence."},

    /* ---- Partials ---- */
    {F_TRACKS, SCOPE_PARTIALS, "tracks", TYPE_ARRAY,
     .item_scope = SCOPE_TRACK, .aliases = " partials ",
     .help = "The partials, as a JSON array. Or send a .swi, SPEAR or SDIF file instead of JSON."},
    {F_POINTS, SCOPE_TRACK, "points", TYPE_ARRAY,
     .traits = REQUIRED,
     .help = "[seconds, hertz, amplitude] in order of time, each with a phase in degrees or not."},
    {F_SPEED, SCOPE_PARTIALS, "speed", TYPE_NUMBER, UNIT_RATIO,
     .min = 0.001, .max = 1000, .fallback = "1", .aliases = " tempo ",
     .help = "Divides every time."},
    {F_PITCH, SCOPE_PARTIALS, "pitch", TYPE_NUMBER, UNIT_RATIO,
     .min = 0.001, .max = 1000, .fallback = "1", .aliases = " transpose ",
     .help = "Multiplies every frequency."},
    {F_PHASES, SCOPE_PARTIALS, "phases", TYPE_CHOICE,
     .words = phases_words, .fallback = "auto",
     .help = "Whether tracks reach each stated phase. auto ignores an SDIF file's if they are filler."},

    /* ---- Voices ---- */
    {F_FRAMES, SCOPE_VOICE, "frames", TYPE_ARRAY,
     .traits = REQUIRED, .item_scope = SCOPE_FRAME,
     .help = "States of the voice, as a JSON array. Each glides to the next; the last holds."},
    {F_DURATION, SCOPE_FRAME, "duration", TYPE_NUMBER, UNIT_SECONDS,
     .traits = REQUIRED | ABOVE_MIN, .max = INFINITY, .aliases = DURATION_ALIASES,
     .long_seconds = 5,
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
    {F_VOICING, SCOPE_FRAME, "voicing", TYPE_NUMBER, UNIT_RATIO,
     .max = 1, .fallback = "1",
     .help = "1 is all harmonics; 0 is all noise, a whisper."},
    {F_GAIN, SCOPE_PARTIALS | SCOPE_VOICE, "gain", TYPE_NUMBER, UNIT_LEVEL,
     .max = 1e5, .words = gain_words, .fallback = "auto", .aliases = " volume amplitude level ",
     .help = "A factor or decibels. auto is 1, or just enough less not to clip."},

    /* ---- Output ---- */
    {F_CHANNEL, TONES, "channel", TYPE_INTEGER,
     .traits = REPEATABLE, .min = 1, .max = MAX_CHANNELS,
     .several = "a channel for each note",
     .spellings = channel_spellings,
     .help = "Sound on this channel only: one value, or one for each note."},
    {F_CHANNEL, (AUDIO & ~SCOPE_TONE) | SCOPE_TRACK, "channel", TYPE_INTEGER,
     .min = 1, .max = MAX_CHANNELS,
     .spellings = channel_spellings,
     .help = "Sound on this channel only."},
    {F_CHANNELS, AUDIO, "channels", TYPE_INTEGER,
     .min = 1, .max = MAX_CHANNELS, .fallback = "1", .aliases = " stereo ",
     .spellings = channels_spellings, .letter = 'c',
     .help = "Channels in the output."},
    {F_SAMPLE_RATE, AUDIO, "sample_rate", TYPE_INTEGER, UNIT_HERTZ,
     .min = MIN_SAMPLE_RATE, .max = MAX_SAMPLE_RATE, .fallback = "48000",
     .aliases = " sr fs samplingrate ",
     .letter = 'r',
     .help = "Samples per second."},
    {F_ENCODING, AUDIO, "encoding", TYPE_CHOICE,
     .words = encoding_words, .fallback = "s16", .aliases = " bits depth bitdepth codec ",
     .spellings = encoding_spellings, .letter = 'e',
     .help = "How a sample is stored."},
    {F_FORMAT, AUDIO, "format", TYPE_CHOICE,
     .words = format_words, .fallback = "wav", .aliases = " type container ",
     .spellings = format_spellings,
     .help = "The kind of file. raw is little-endian and has no header."},
    {F_DITHER, AUDIO, "dither", TYPE_BOOLEAN,
     .fallback = "false",
     .help = "Add triangular dither before rounding."},

    /* ---- Accuracy ---- */
    {F_METHOD, SCOPE_ACCURACY, "method", TYPE_CHOICE,
     .words = method_words, .fallback = "core",
     .help = "One of the library's sines (core, q30, glide, dds, lean), or a simpler one."},
    {F_TABLE_SIZE, SCOPE_ACCURACY, "table_size", TYPE_INTEGER,
     .min = 16, .max = 4096, .fallback = "256",
     .help = "Points in the table, a power of two. Not for the library's sines."},
    {F_TABLE_BITS, SCOPE_ACCURACY, "table_bits", TYPE_INTEGER,
     .min = 7, .max = 16, .fallback = "16",
     .help = "Fraction bits of an entry. Not for the library's sines."},
    {F_ERRORS, SCOPE_ACCURACY, "errors", TYPE_BOOLEAN,
     .fallback = "false",
     .help = "Add the error at each of the 65,536 phases."},

    /* ---- Analysis ---- */
    {F_PARTIALS, SCOPE_ANALYZE, "partials", TYPE_INTEGER,
     .min = 1, .max = 1000, .fallback = "80",
     .help = "The most partials that may sound at once."},
    {F_CHANNEL, SCOPE_ANALYZE, "channel", TYPE_INTEGER,
     .min = 1, .max = 1024, .spellings = channel_spellings,
     .help = "Analyse this channel only, in place of the mean of them all."},
    {0},
};
/* clang-format on */

struct form request_form(uint32_t scope)
{
    return (struct form){table, scope};
}
