"""What the benchmarks share: processes, load, and the way that results are printed."""

import contextlib
import json
import pathlib
import subprocess
import threading
import time

from server_process import BIN, Server

TOOLS = BIN.parent / "tests" / "bin"
# Disturbed and noisy, so that a learner always has something to learn.
RESTLESS = {"random_load": 0.2, "noise": 0.001}


def heading(title, *columns):
    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def verdict(value, limit, at_least=False, digits=2):
    met = value >= limit if at_least else value <= limit
    return f"{value:.{digits}f} ({'≥' if at_least else '≤'} {limit}{'' if met else ', MISSED'})"


@contextlib.contextmanager
def serving(folder, name, *arguments):
    server = Server(pathlib.Path(folder) / f"{name}.db", *arguments)
    server.schema = None
    try:
        yield server
    finally:
        server.stop()


@contextlib.contextmanager
def bench_plant(count=0, options=RESTLESS):
    """Gives the measuring plant's endpoint, and a function that reads its next result."""
    command = [TOOLS / "iadp-bench-plant", "pendulum", json.dumps(options), str(count)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip(), lambda: json.loads(process.stdout.readline())
        finally:
            process.kill()


def long_run(server, samples):
    """A run that the server stores from a sweep's worker, which is far quicker than any link."""
    run = {"plant": "pendulum", "plant_options": RESTLESS, "controller": {"type": "iadp"}}
    request = {"run": run, "vary": {"duration": [samples / 1000]}}
    (run_id,) = server.expect(201, "POST", "/sweeps", request).json["runs"]
    assert server.wait(run_id)["state"] == "finished"
    return run_id


def linked_run(server, samples):
    """Puts that many samples through the server's link, loop and store, as fast as they go."""
    with bench_plant() as (endpoint, _):
        name = f"flood {samples}"
        server.register(name, endpoint)
        controller = {"type": "iadp", "g_bar": [0, 0.1]}
        run_id = server.start({"plant": name, "duration": samples / 1000, "controller": controller})
        while (run := server.get(f"/runs/{run_id}?wait=60"))["state"] == "running":
            pass
        server.expect(204, "DELETE", f"/plants/flood%20{samples}")
    assert run["state"] == "finished", run["fault"]
    return run_id


def download(server, path):
    command = ["curl", "-sN", "--noproxy", "*", "-o", "/dev/null", f"{server.url}/api/v1{path}"]
    return subprocess.Popen(command)


@contextlib.contextmanager
def downloading(server, paths):
    """Keeps a client on each path, which `paths` gives afresh whenever one ends."""
    done = threading.Event()

    def keep_going(index):
        while not done.is_set():
            with download(server, paths()[index]) as client:
                while client.poll() is None and not done.wait(0.05):
                    pass
                client.kill()

    threads = [threading.Thread(target=keep_going, args=(i,)) for i in range(len(paths()))]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        done.set()
        for thread in threads:
            thread.join()


def status_mb(process, field):
    lines = pathlib.Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


def seconds(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began
