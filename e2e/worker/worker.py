"""A worker for tests, which misbehaves on request. Its argument, if any, spoils its start or its stop."""

import base64
import io
import json
import os
import signal
import subprocess
import sys
import threading
import time
import wave
from pathlib import Path
from typing import Any

Json = dict[str, Any]

DEAF_CHILD = "import signal; signal.signal(signal.SIGTERM, signal.SIG_IGN); print(flush=True); signal.pause()"


def send(**message: object) -> None:
    print(json.dumps(message), flush=True)


def log(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def hang() -> None:
    threading.Event().wait()


def await_file(path: str) -> None:
    log("waiting")
    while not Path(path).exists():
        time.sleep(0.01)


def spawn(detached: bool) -> int:
    """Starts a child that only SIGKILL ends, and that holds this worker's stderr open."""
    child = subprocess.Popen(
        [sys.executable, "-c", DEAF_CHILD], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, start_new_session=detached
    )
    assert child.stdout
    child.stdout.readline()
    return child.pid


def synthesize(text: str) -> str:
    sound = io.BytesIO()
    with wave.open(sound, "wb") as file:
        file.setparams((1, 2, 24000, 0, "NONE", ""))
        file.writeframes(text.encode("utf-16-le"))
    return base64.b64encode(sound.getvalue()).decode()


def stream(request_id: str, data: Json) -> None:
    for chunk in range(data.get("chunks", 3)):
        # Done every time, as from an engine that says so after each sentence.
        send(id=request_id, type="event", event="tts.chunk", chunk=chunk, done=True, data={"index": chunk})
        if "until" in data:
            await_file(data["until"])
    if data.get("fail"):
        raise ValueError("the stream broke")


def answer(request: Json) -> Json | None:
    data: Json = request.get("data", {})
    match request["op"]:
        case "echo":
            return data
        case "inspect":
            return {"request": request, "token": os.environ.get("COGWHEEL_TOKEN", "")}
        case "crash":
            log("out of cheese")
            os._exit(3)
        case "sigkill":
            os.kill(os.getpid(), signal.SIGKILL)
        case "deafen":
            os.close(0)
            send(id=request["id"], type="response", result={})
            hang()
        case "say":
            print(data["text"].replace("$ID", request["id"]), end="", flush=True)
        case "parrot":
            result: Json = json.loads(base64.b64decode(data["data_b64"]))
            return result
        case "hang":
            hang()
        case "wait":
            await_file(data["until"])
        case "babble":
            print('Loading weights...\n[1, 2]\n{"id": "other", "type": "response"}', flush=True)
        case "large":
            return {"text": "x" * data["size"]}
        case "spawn":
            return {"pid": spawn(data.get("detached", False))}
        case "stream" | "chunks":
            stream(request["id"], data)
            return None
        case "detect":
            speech = any(base64.b64decode(data["audio_b64"]))
            return {"has_speech": speech, "confidence": 0.9, "speech_ratio": float(speech)}
        case "transcribe":
            text = base64.b64decode(data["audio_b64"]).decode("utf-16-le")
            return {"transcript": text, "confidence": 0.9, "sample_rate": data["sample_rate"]}
        case "synthesize":
            return {"audio_b64": synthesize(data["text"])}
        case "allow":
            return {"allowed": data["media_type"].startswith("image/")}
        case "describe":
            return {"content": f"{len(base64.b64decode(data['data_b64']))} bytes of {data['media_type']}"}
        case "draw":
            return {"data_b64": data["data_b64"], "media_type": data.get("format", "image/png")}
        case _:
            raise LookupError("no such op")
    return {}


def main(quirk: str = "") -> None:
    if quirk == "broken":
        sys.exit("no model found")
    if quirk == "mute":
        hang()
    if quirk == "stubborn":
        signal.signal(signal.SIGTERM, lambda *_: os.write(2, b"ignoring SIGTERM\n"))
    print("starting up", flush=True)
    send(id="__startup__", type="event", event="ready", status="ok")
    for line in sys.stdin:
        message = json.loads(line)
        if message.get("command") == "shutdown":
            log("asked to shut down")
            if quirk != "stubborn":
                return
        elif message.get("command") == "health":
            send(id=message["id"], type="event", event="health", status="ok")
        else:
            try:
                if (result := answer(message)) is not None:
                    send(id=message["id"], type="response", result=result)
            except (LookupError, ValueError) as error:
                send(
                    id=message["id"], type="error", error=str(error), error_type=type(error).__name__, recoverable=True
                )


if __name__ == "__main__":
    main(*sys.argv[1:])
