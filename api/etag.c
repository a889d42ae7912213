/* A number that is the same whenever the bytes of the audio are. */
#include "api/request.h"

#include <sndfile.h>

#include "api/score/hash.h"

/* The Makefile writes this from a checksum of core/ and api/. */
#include "source_checksum.h"

static uint64_t stir_instant(uint64_t hash, struct instant instant)
{
    return stir(stir(hash, instant.whole), instant.fraction_q32);
}

static uint64_t hash_sound(const struct sound *sound)
{
    uint64_t hash = stir_instant(stir_instant(0, sound->start), sound->end);
    for (size_t end = 0; end < 2; end++)
        hash = stir_double(stir_double(hash, sound->hertz[end]), sound->amplitude[end]);
    hash = stir(stir(hash, sound->phase), (uint64_t)sound->fade_in << 32 | sound->fade_out);
    hash = stir(hash, (uint64_t)sound->timbre << 1 | sound->is_precise);
    return stir(hash,
                (uint64_t)sound->shape << 16 | (uint64_t)sound->channel << 8 | sound->runs_on);
}

static uint64_t hash_timbre(const struct timbre *timbre)
{
    uint64_t hash = stir(0, (uint64_t)timbre->waveform << 32 | timbre->seed);
    hash = stir_double(hash, timbre->decay_seconds);
    hash = stir_double(hash, timbre->am_hertz);
    hash = stir_double(hash, timbre->am_depth);
    hash = stir_double(hash, timbre->fm_hertz);
    return stir_double(hash, timbre->fm_deviation);
}

static uint64_t stir_score(uint64_t hash, const struct score *score)
{
    hash = stir_instant(stir(stir(hash, score->frames), score->passes), score->period);
    for (size_t i = 0; i < score->track_count; i++) {
        const struct track *track = &score->tracks[i];
        hash = stir(stir(stir(hash, track->begin), track->loop_begin), track->loop_end);
    }
    for (size_t i = 0; i < score->timbre_count; i++)
        hash = stir(hash, hash_timbre(&score->timbres[i]));
    for (size_t i = 0; i < score->sound_count; i++)
        hash = stir(hash, hash_sound(&score->sounds[i]));
    if (score->voice_frames)
        hash = stir(hash, voice_hash(&score->vocoder, score->voice_frames, score->sound_count));
    return hash;
}

uint64_t audio_etag(const struct audio *audio)
{
    const struct output *output = &audio->output;
    uint64_t hash = SOURCE_CHECKSUM;
    for (const char *version = sf_version_string(); *version; version++)
        hash = stir(hash, (uint8_t)*version);
    hash = stir(stir(hash, output->sample_rate), output->channels);
    hash = stir(stir(stir(hash, output->encoding), output->format), output->dither);
    hash = stir_double(stir(hash, audio->is_gain_auto), audio->gain);
    return stir_score(hash, &audio->score);
}
