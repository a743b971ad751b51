import argparse
import importlib

from voice.protocol import serve

parser = argparse.ArgumentParser(prog="python3 -m voice", description="Runs one worker on stdin and stdout.")
parser.add_argument("worker", choices=["vad", "stt", "tts"])
# Each process imports only the libraries of its own worker.
serve(importlib.import_module(f"voice.{parser.parse_args().worker}").load())
