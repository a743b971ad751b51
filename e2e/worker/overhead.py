"""Prints the median time of a small request over a bare pipe and through the supervisor. Run it from the root."""

import http.client
import statistics
import subprocess
import time
from collections.abc import Callable
from urllib.parse import urlsplit

SUPERVISE = ["target/cogwheel/bin/cogwheel", "supervise", "-f", "e2e/worker/module.yaml", "--listen", "127.0.0.1:0"]


def median_ms(request: Callable[[], None]) -> float:
    times = []
    for _ in range(3000):
        start = time.perf_counter()
        request()
        times.append(time.perf_counter() - start)
    return statistics.median(times) * 1000


def bare() -> float:
    with subprocess.Popen(["python3", "e2e/worker/worker.py"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        stdin, stdout = worker.stdin, worker.stdout
        assert stdin and stdout
        while b"ready" not in stdout.readline():
            pass

        def request() -> None:
            stdin.write(b'{"id":"vad-1","type":"request","module":"vad","op":"echo","data":{"n":1}}\n')
            stdin.flush()
            stdout.readline()

        return median_ms(request)


def supervised() -> float:
    with subprocess.Popen(SUPERVISE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as supervisor:
        try:
            assert supervisor.stdout
            connection = http.client.HTTPConnection(urlsplit(supervisor.stdout.readline().strip()).netloc)

            def status(method: str, path: str, body: bytes | None = None) -> int:
                connection.request(method, path, body)
                reply = connection.getresponse()
                reply.read()
                return reply.status

            def request() -> None:
                assert status("POST", "/v1/workers/vad/echo", b'{"n":1}') == 200

            while status("GET", "/readyz") != 200:
                time.sleep(0.1)
            return median_ms(request)
        finally:
            supervisor.terminate()


if __name__ == "__main__":
    print(f"bare pipe {bare():.2f} ms, supervised {supervised():.2f} ms")
