"""Calls a module until it is told to stop, over new and kept connections alike, and says how many calls failed."""

import http.client
import os
import signal
import sys
import threading
from collections import Counter


def call(connection: http.client.HTTPConnection) -> str:
    headers = {"Authorization": f"Bearer {os.environ['TOKEN']}"}
    try:
        connection.request("POST", "/v1/workers/stt/echo", "{}", headers)
        reply = connection.getresponse()
        reply.read()
    except (OSError, http.client.HTTPException) as error:
        connection.close()
        return type(error).__name__
    return str(reply.status)


def main(host: str) -> None:
    stop = threading.Event()
    signal.signal(signal.SIGUSR1, lambda *_: stop.set())
    outcomes: Counter[str] = Counter()
    kept = http.client.HTTPConnection(host, timeout=20)
    while not stop.wait(0.02):
        fresh = http.client.HTTPConnection(host, timeout=20)
        first = not outcomes
        outcomes.update([call(kept), call(fresh)])
        fresh.close()
        if first:
            print("calling", flush=True)
    print(f"{outcomes.pop('200', 0)} answered, failed: {dict(outcomes)}")


if __name__ == "__main__":
    main(sys.argv[1])
