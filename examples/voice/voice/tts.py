"""The encoder: text to speech, with Piper."""

import base64
import io
import wave
from functools import partial

from piper import PiperVoice, SynthesisConfig

from voice import MODELS
from voice.protocol import BadRequest, Json, Ops, number, string

MAX_CHARACTERS = 1_000
# Memory grows with the length of a sentence: one of 1,000 characters takes 1.5 GB.
MAX_PHONEMES = 500


def load() -> Ops:
    return {"synthesize": partial(synthesize, PiperVoice.load(MODELS / "piper.onnx"))}


def synthesize(voice: PiperVoice, data: Json) -> Json:
    text, speed = string(data, "text"), number(data, "speed", 1, 0.5, 2)
    if not text.strip() or len(text) > MAX_CHARACTERS:
        raise BadRequest(f"text must have 1 to {MAX_CHARACTERS} characters, not all blank")
    if any(len(phonemes) > MAX_PHONEMES for phonemes in voice.phonemize(text)):
        raise BadRequest(f"text has a sentence of over {MAX_PHONEMES} phonemes; split it")
    rate, sound = voice.config.sample_rate, io.BytesIO()
    with wave.open(sound, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        for sentence in voice.synthesize(text, SynthesisConfig(length_scale=voice.config.length_scale / speed)):
            file.writeframes(sentence.audio_int16_bytes)
        seconds = file.getnframes() / rate
    return {"audio_b64": base64.b64encode(sound.getvalue()).decode(), "sample_rate": rate, "duration_sec": seconds}
