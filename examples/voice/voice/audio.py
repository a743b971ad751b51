"""Turns a request's PCM16 into the samples that the listening models take."""

import base64
import io
import wave

import numpy as np
from faster_whisper import decode_audio
from numpy.typing import NDArray

from voice.protocol import BadRequest, Json, number, string

RATE = 16_000
MAX_SECONDS = 120


def read_samples(data: Json) -> NDArray[np.float32]:
    rate = int(number(data, "sample_rate", RATE, 4_000, 384_000))
    try:
        pcm = base64.b64decode(string(data, "audio_b64"), validate=True)
    except ValueError:
        raise BadRequest("audio_b64 must be Base64") from None
    if len(pcm) % 2:
        raise BadRequest("audio_b64 must hold whole 16-bit samples")
    if len(pcm) > 2 * rate * MAX_SECONDS:
        raise BadRequest(f"audio_b64 holds over {MAX_SECONDS} seconds; send it in parts")

    # Under 10 ms holds no word, and may be too little for the resampler to put anything out.
    if len(pcm) < 2 * rate / 100:
        return np.zeros(0, np.float32)
    sound = io.BytesIO()
    with wave.open(sound, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(pcm)
    sound.seek(0)
    return np.asarray(decode_audio(sound, RATE), np.float32)
