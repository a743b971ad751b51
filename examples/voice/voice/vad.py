"""The gate. Whisper hears words in silence, so the Silero model that faster-whisper carries listens first."""

from faster_whisper.vad import VadOptions, get_speech_timestamps, get_vad_model

from voice.audio import RATE, read_samples
from voice.protocol import Json, Ops


def load() -> Ops:
    get_vad_model()
    return {"detect": detect}


def detect(data: Json) -> Json:
    samples = read_samples(data)
    options = VadOptions(min_speech_duration_ms=100, min_silence_duration_ms=100, speech_pad_ms=0)
    spans = get_speech_timestamps(samples, options) if len(samples) else []
    speech = sum(span["end"] - span["start"] for span in spans)
    return {
        "has_speech": bool(spans),
        "speech_ratio": speech / max(len(samples), 1),
        "total_speech_sec": speech / RATE,
        "total_audio_sec": len(samples) / RATE,
    }
