/* listener MOST_CALLS is a program that knows only flite. It streams a sentence to standard output,
 * asks to stop at that call, and reports each call and then the length of the wave on standard
 * error. */
#include <flite/flite.h>
#include <stdlib.h>

cst_voice *register_cmu_us_slt(const char *folder);

enum { LEAST_SAMPLES = 1000 };

static int on_samples(const cst_wave *wave, int start, int size, int last,
                      cst_audio_streaming_info *listener)
{
    long *calls_left = listener->userdata;
    fwrite(wave->samples + start, sizeof *wave->samples, (size_t)size, stdout);
    fprintf(stderr, "%d %d %d %d\n", start, size, last, wave->sample_rate);
    return --*calls_left > 0 ? CST_AUDIO_STREAM_CONT : CST_AUDIO_STREAM_STOP;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;
    long calls_left = strtol(argv[1], NULL, 10);
    cst_audio_streaming_info *listener = new_audio_streaming_info();
    listener->min_buffsize = LEAST_SAMPLES;
    listener->asc = on_samples;
    listener->userdata = &calls_left;

    flite_init();
    cst_voice *voice = register_cmu_us_slt(NULL);
    feat_set(voice->features, "streaming_info", audio_streaming_info_val(listener));
    cst_utterance *utterance = flite_synth_text("Hello from integers.", voice);
    fprintf(stderr, "%d\n", utterance ? utt_wave(utterance)->num_samples : 0);
    return 0;
}
