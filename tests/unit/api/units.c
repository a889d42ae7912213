#include "api/fields/units.h"
#include "tests/unit/suites.h"

#define UNREADABLE NAN

/* The notes are from tables of equal temperament. */
static const struct {
    const char *text;
    enum unit unit;
    double number;
} quantities[] = {
    {"440", UNIT_PITCH, 440},
    {" 1 KHZ\t", UNIT_PITCH, 1000},
    {"1\u00A0kHz", UNIT_PITCH, 1000},
    {"1e 3", UNIT_PITCH, 1000},
    {"1E-3k", UNIT_PITCH, 1},
    {"a4", UNIT_PITCH, 440},
    {"C#5", UNIT_PITCH, 554.3652619537},
    {"Bb3", UNIT_PITCH, 233.0818807590},
    {"bb3", UNIT_PITCH, 233.0818807590},
    {"B3", UNIT_PITCH, 246.9416506281},
    {"Cb4", UNIT_PITCH, 246.9416506281},
    {"E\u266D4", UNIT_PITCH, 311.1269837221},
    {"C-1", UNIT_PITCH, 8.1757989156},
    {"250ms", UNIT_SECONDS, 0.25},
    {".5 min", UNIT_SECONDS, 30},
    {"2 seconds", UNIT_SECONDS, 2},
    {"2secs", UNIT_SECONDS, 2},
    {"500 msec", UNIT_SECONDS, 0.5},
    {"250 \u00B5s", UNIT_SECONDS, 0.00025},
    {"2 Minutes", UNIT_SECONDS, 120},
    {"1m30s", UNIT_SECONDS, 90},
    {"1 h 2 min 3.5 s", UNIT_SECONDS, 3723.5},
    {"1s500ms", UNIT_SECONDS, 1.5},
    {"1:30", UNIT_SECONDS, 90},
    {"90:00", UNIT_SECONDS, 5400},
    {"00:00:05", UNIT_SECONDS, 5},
    {"1:02:03.25 ", UNIT_SECONDS, 3723.25},
    {"H4", UNIT_PITCH, 493.8833012561},
    {"50%", UNIT_LEVEL, 0.5},
    {"1.2 %", UNIT_LEVEL, 0.012},
    {"2x", UNIT_RATIO, 2},
    {"150%", UNIT_RATIO, 1.5},
    {"1 rad", UNIT_DEGREES, 57.2957795131},
    {"-6dB", UNIT_LEVEL, 0.5011872336},
    {"\u221220 dBFS", UNIT_LEVEL, 0.1},
    {"-90\u00B0", UNIT_DEGREES, -90},
    {"64MiB", UNIT_BYTES, 67108864},
    {"1gb", UNIT_BYTES, 1e9},
    {"3B", UNIT_BYTES, 3},
    {"3kB", UNIT_BYTES, 3e3},
    {"3MB", UNIT_BYTES, 3e6},
    {"3K", UNIT_BYTES, 3 * 0x1p10},
    {"3Ki", UNIT_BYTES, 3 * 0x1p10},
    {"3KiB", UNIT_BYTES, 3 * 0x1p10},
    {"3M", UNIT_BYTES, 3 * 0x1p20},
    {"3Mi", UNIT_BYTES, 3 * 0x1p20},
    {"3G", UNIT_BYTES, 3 * 0x1p30},
    {"3Gi", UNIT_BYTES, 3 * 0x1p30},
    {"3GiB", UNIT_BYTES, 3 * 0x1p30},
    {"", UNIT_NONE, UNREADABLE},
    {".", UNIT_NONE, UNREADABLE},
    {"NaN", UNIT_NONE, UNREADABLE},
    {"inf", UNIT_NONE, UNREADABLE},
    {"0x10", UNIT_NONE, UNREADABLE},
    {"1e", UNIT_NONE, UNREADABLE},
    {"1 000", UNIT_PITCH, UNREADABLE},
    {"440,5", UNIT_PITCH, UNREADABLE},
    {"I4", UNIT_PITCH, UNREADABLE},
    {"1m30", UNIT_SECONDS, UNREADABLE},
    {"30s1m", UNIT_SECONDS, UNREADABLE},
    {"1s 1s", UNIT_SECONDS, UNREADABLE},
    {"1m-30s", UNIT_SECONDS, UNREADABLE},
    {"1:60", UNIT_SECONDS, UNREADABLE},
    {"1:", UNIT_SECONDS, UNREADABLE},
    {"1.5:00", UNIT_SECONDS, UNREADABLE},
    {"0:00:00:05", UNIT_SECONDS, UNREADABLE},
    {"50%", UNIT_SECONDS, UNREADABLE},
    {"C", UNIT_PITCH, UNREADABLE},
    {"A4", UNIT_HERTZ, UNREADABLE},
    {"2Hz", UNIT_SECONDS, UNREADABLE},
    {"\u2212-6dB", UNIT_LEVEL, UNREADABLE},
};

START_TEST(quantities_are_read_as_typed)
{
    double number = 0;
    bool is_read = read_quantity(quantities[_i].text, quantities[_i].unit, &number);
    ck_assert_msg(is_read == !isnan(quantities[_i].number), "%s", quantities[_i].text);
    if (is_read)
        ck_assert_double_eq_tol(number, quantities[_i].number, 1e-9);
}

START_TEST(a_prefix_shifts_the_point_exactly)
{
    double number = 0;
    ck_assert(read_quantity("1.001kHz", UNIT_HERTZ, &number));
    ck_assert_double_eq(number, 1001);
    ck_assert(read_quantity("0dB", UNIT_LEVEL, &number));
    ck_assert_double_eq(number, 1);
}

void units_tests(TCase *tests)
{
    ADD_TABLE(tests, quantities_are_read_as_typed, quantities);
    tcase_add_test(tests, a_prefix_shifts_the_point_exactly);
}
