"""The worker's side of the wire: one JSON object a line, in and out."""

import json
import sys
import traceback
from collections.abc import Callable, Mapping

Json = dict[str, object]
Ops = Mapping[str, Callable[[Json], Json]]


class BadRequest(Exception):
    """The caller's mistake, which is not worth a trace in the log."""


def serve(ops: Ops) -> None:
    send({"type": "event", "event": "ready", "status": "ok"})
    for line in sys.stdin.buffer:
        try:
            message = json.loads(line)
        except ValueError:
            message = None
        if not isinstance(message, dict):
            send({"id": "__parse_error__", **error("ParseError", "a line must hold one JSON object")})
        elif message.get("command") == "shutdown":
            return
        else:
            send({"id": message.get("id", ""), **answer(message, ops)})


def answer(message: Json, ops: Ops) -> Json:
    if message.get("command") == "health":
        return {"type": "event", "event": "health", "status": "ok"}
    if "command" in message:
        return error("UnknownCommand", "the commands are health and shutdown")
    op, data = ops.get(str(message.get("op"))), message.get("data", {})
    if op is None:
        return error("UnknownOp", f"this worker serves only {', '.join(ops)}")
    try:
        if not isinstance(data, dict):
            raise BadRequest("data must be an object")
        return {"type": "response", "result": op(data)}
    except Exception as failure:
        if not isinstance(failure, BadRequest):
            traceback.print_exc()
        return error(type(failure).__name__, str(failure))


def error(kind: str, text: str) -> Json:
    return {"type": "error", "error": text, "error_type": kind, "recoverable": True}


def send(message: Json) -> None:
    print(json.dumps(message), flush=True)


def string(data: Json, field: str, default: str | None = None) -> str:
    value = data.get(field, default)
    if not isinstance(value, str):
        raise BadRequest(f"{field} must be a string")
    return value


def number(data: Json, field: str, default: float, least: float, most: float) -> float:
    value = data.get(field, default)
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise BadRequest(f"{field} must be a number from {least} to {most}")
    return value
