"""Downloads a Whisper model and a Piper voice from Hugging Face into a folder that the workers read.

faster-whisper needs Whisper in CTranslate2's layout. CTranslate2's own converter needs PyTorch, which is several
gigabytes, so this one fills in the layout straight from the weights.
"""

import argparse
import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file
from tokenizers import Tokenizer


class Weights:
    """Copies named tensors into the parts of a CTranslate2 specification, which has no types of its own."""

    def __init__(self, path: str) -> None:
        self.tensors = {name.removeprefix("model."): tensor for name, tensor in load_file(path).items()}

    def linear(self, spec: Any, *names: str) -> None:
        """Several names make one fused layer. Whisper's keys have no bias."""
        weights = {name: self.tensors[f"{name}.weight"] for name in names}
        spec.weight = np.concatenate(list(weights.values()))
        spec.bias = np.concatenate(
            [self.tensors.get(f"{name}.bias", np.zeros(len(weight), weight.dtype)) for name, weight in weights.items()]
        )

    def norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self.tensors[f"{name}.weight"], self.tensors[f"{name}.bias"]

    def attention(self, spec: Any, name: str, *fused: str) -> None:
        self.norm(spec.layer_norm, f"{name}_layer_norm")
        for linear, letters in zip(spec.linear, fused, strict=False):
            self.linear(linear, *(f"{name}.{letter}_proj" for letter in letters))
        self.linear(spec.linear[-1], f"{name}.out_proj")

    def stack(self, spec: Any, name: str) -> None:
        spec.position_encodings.encodings = self.tensors[f"{name}.embed_positions.weight"]
        self.norm(spec.layer_norm, f"{name}.layer_norm")
        for index, layer in enumerate(spec.layer):
            prefix = f"{name}.layers.{index}"
            self.attention(layer.self_attention, f"{prefix}.self_attn", "qkv")
            if name == "decoder":
                self.attention(layer.attention, f"{prefix}.encoder_attn", "q", "kv")
            self.norm(layer.ffn.layer_norm, f"{prefix}.final_layer_norm")
            self.linear(layer.ffn.linear_0, f"{prefix}.fc1")
            self.linear(layer.ffn.linear_1, f"{prefix}.fc2")

    def whisper(self, spec: WhisperSpec) -> None:
        self.linear(spec.encoder.conv1, "encoder.conv1")
        self.linear(spec.encoder.conv2, "encoder.conv2")
        self.stack(spec.encoder, "encoder")
        self.stack(spec.decoder, "decoder")
        spec.decoder.embeddings.weight = spec.decoder.projection.weight = self.tensors["decoder.embed_tokens.weight"]


def fetch_whisper(model: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name in "tokenizer.json", "preprocessor_config.json":
        shutil.copyfile(hf_hub_download(model, name), folder / name)
    shape = json.loads(Path(hf_hub_download(model, "config.json")).read_bytes())
    generation = json.loads(Path(hf_hub_download(model, "generation_config.json")).read_bytes())

    spec = WhisperSpec(
        shape["encoder_layers"],
        shape["encoder_attention_heads"],
        shape["decoder_layers"],
        shape["decoder_attention_heads"],
    )
    Weights(hf_hub_download(model, "model.safetensors")).whisper(spec)
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())

    ids = Tokenizer.from_file(str(folder / "tokenizer.json")).get_vocab()
    timestamps = [f"<|{step * 0.02:.2f}|>" for step in range(shape["vocab_size"] - len(ids))]
    spec.register_vocabulary(sorted(ids, key=ids.__getitem__) + timestamps)
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(folder))


def fetch_piper(voice: str, folder: Path) -> None:
    locale, speaker, quality = voice.split("-")
    path = f"{locale.split('_')[0]}/{locale}/{speaker}/{quality}/{voice}"
    for suffix in ".onnx", ".onnx.json":
        shutil.copyfile(hf_hub_download("rhasspy/piper-voices", path + suffix), folder / f"piper{suffix}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Downloads the models of the voice workers.")
    parser.add_argument("whisper", help="a Whisper model, such as openai/whisper-tiny")
    parser.add_argument("voice", help="a Piper voice, such as en_US-ljspeech-medium")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    if arguments.voice.count("-") != 2:
        parser.error("voice must be LOCALE-SPEAKER-QUALITY, such as en_US-ljspeech-medium")
    fetch_whisper(arguments.whisper, arguments.folder / "whisper")
    fetch_piper(arguments.voice, arguments.folder)


if __name__ == "__main__":
    main()
