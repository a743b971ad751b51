"""The workers of a voice ModalityModule: a gate, a decoder and an encoder."""

import os
from pathlib import Path

MODELS = Path(os.environ.get("VOICE_MODELS", "/opt/models"))
