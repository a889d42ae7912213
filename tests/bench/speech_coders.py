"""Other coders of speech. Each gives its size, with no container, and its output, with no delay."""

import ctypes

import numpy as np

from support.program import run
from support.signals import raw, to_wav
from support.spectra import Samples

Coded = tuple[int, Samples]

# From opus_defines.h.
OPUS_APPLICATION_VOIP, OPUS_SIGNAL_VOICE = 2048, 3001
OPUS_SET_BITRATE, OPUS_SET_COMPLEXITY, OPUS_SET_SIGNAL = 4002, 4010, 4024
OPUS_GET_LOOKAHEAD = 4027


def pcm(samples: Samples) -> bytes:
    return bytes(np.round(samples * 32767).astype("<i2").tobytes())


def ima_adpcm(samples: Samples, rate: int) -> Coded:
    coded = run("sox", "-D", "-t", "wav", "-", "-t", "ima", "-", input=to_wav(samples, rate)).stdout
    decoded = run("sox", "-t", "ima", "-r", rate, "-", "-t", "s16", "-", input=coded).stdout
    return len(coded), raw(decoded)


def codec2(samples: Samples, rate: int) -> Coded:
    """In its best mode. It is 20 ms late."""
    assert rate == 8000
    coded = run("c2enc", 3200, "-", "-", input=pcm(samples)).stdout
    return len(coded), raw(run("c2dec", 3200, "-", "-", input=coded).stdout)[160:]


def opus(samples: Samples, rate: int, bitrate: int) -> Coded:
    """The packets alone, without the lengths that firmware would also have to store. By STOI and
    by size, VoIP mode beats audio mode, and frames of 60 ms beat those of 20."""
    library = ctypes.CDLL("libopus.so.0")
    encoder = ctypes.create_string_buffer(library.opus_encoder_get_size(1))
    decoder = ctypes.create_string_buffer(library.opus_decoder_get_size(1))
    assert library.opus_encoder_init(encoder, rate, 1, OPUS_APPLICATION_VOIP) == 0
    assert library.opus_decoder_init(decoder, rate, 1) == 0
    delay = ctypes.c_int32()
    for setting in [
        (OPUS_SET_BITRATE, bitrate),
        (OPUS_SET_COMPLEXITY, 10),
        (OPUS_SET_SIGNAL, OPUS_SIGNAL_VOICE),
        (OPUS_GET_LOOKAHEAD, ctypes.byref(delay)),
    ]:
        assert library.opus_encoder_ctl(encoder, *setting) == 0

    frame = rate * 60 // 1000
    packet, output = ctypes.create_string_buffer(4000), ctypes.create_string_buffer(2 * frame)
    size, decoded = 0, b""
    for piece in np.pad(samples, (0, -len(samples) % frame)).reshape(-1, frame):
        length = library.opus_encode(encoder, pcm(piece), frame, packet, len(packet))
        assert library.opus_decode(decoder, packet, length, output, frame, 0) == frame
        size, decoded = size + length, decoded + output.raw
    return size, raw(decoded)[delay.value :]
