"""The workers of a voice ModalityModule: a gate, a decoder and an encoder."""

import os
from pathlib import Path

MODELS = Path(os.environ.get("VOICE_MODELS", "/opt/models"))

# ONNX Runtime, which runs Silero and Piper, reports to Microsoft unless this is set before it loads.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
