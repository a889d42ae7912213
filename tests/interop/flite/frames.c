/* frames VOICE TEXT prints the frames that the adapter makes of a text, one to a line: the pitch in
 * millihertz, the five voicings in Q30, and the coefficients in Q16. */
#include "adapters/flite/front_end.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    struct flite_tracks tracks = tracks_of(voice_named(argv[1]), argv[2]);
    struct flite_reader reader;
    flite_reader_init(&reader, &tracks);
    for (int row = 0; row < tracks.spectra->num_frames; row++) {
        const isine_vocoder_frame *frame = flite_read(&reader, row);
        printf("%u", frame->speech.f0_millihertz);
        for (uint32_t i = 0; i < frame->band_count; i++)
            printf(" %d", frame->bands[i].voicing_q30);
        for (uint32_t m = 0; m <= frame->cepstrum.order; m++)
            printf(" %d", frame->cepstrum.coefficients_q16[m]);
        printf("\n");
    }
    return 0;
}
