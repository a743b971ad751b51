"""The decoder: speech to text, with Whisper."""

import math
from functools import partial
from statistics import fmean

from faster_whisper import WhisperModel

from voice import MODELS
from voice.audio import RATE, read_samples
from voice.protocol import BadRequest, Json, Ops, string


def load() -> Ops:
    # faster-whisper would take the path of a missing folder for a name to download.
    folder = (MODELS / "whisper").resolve(strict=True)
    return {"transcribe": partial(transcribe, WhisperModel(str(folder), device="cpu"))}


def transcribe(model: WhisperModel, data: Json) -> Json:
    samples, language = read_samples(data), string(data, "language", "en")
    if language not in model.supported_languages:
        raise BadRequest(f"language must be one of {', '.join(model.supported_languages)}")
    segments = list(model.transcribe(samples, language=language)[0])
    return {
        "transcript": "".join(segment.text for segment in segments).strip(),
        "confidence": math.exp(fmean(segment.avg_logprob for segment in segments)) if segments else 0.0,
        "language": language,
        "duration_sec": len(samples) / RATE,
    }
