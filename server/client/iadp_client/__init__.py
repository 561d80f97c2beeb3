"""A client for iadp-server's HTTP API, on the standard library alone.

    client = Client()
    run = client.run({"plant": "cart-pole", "controller": {"type": "lqr"}})
    print(run["state"], run["metrics"]["cost"])

Answers are the API's own JSON, as /api/v1/openapi.json describes it.
"""

from __future__ import annotations

import csv
import http.client
import importlib
import io
import ipaddress
import json
import math
import os
import signal
import ssl
import tempfile
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence, TypedDict, Union, cast

__all__ = ["Client", "IadpError", "Run", "Sweep"]

Json = dict[str, Any]
Spec = Mapping[str, Any]
FilePath = Union[str, "os.PathLike[str]"]

_LIVE = ("queued", "running")
_LONGEST_POLL = 20.0  # s; shorter than a proxy's patience


class Run(TypedDict, total=False):
    id: int
    name: str
    state: str
    spec: Json
    metrics: Json
    fault: Json | None
    created: str
    ended: str | None
    version: str
    origin: str
    sweep: int | None
    stop_acknowledged: bool | None
    progress: Json | None
    learning: Json | None
    timing: Json | None
    description: Json
    columns: list[Json]
    warnings: list[str]


class Sweep(TypedDict, total=False):
    id: int
    name: str
    state: str
    created: str
    run: Json
    vary: Json
    progress: dict[str, int]
    fault: Json | None
    runs: list[int]


RunOrId = Union[Run, int]
SweepOrId = Union[Sweep, int]


class IadpError(Exception):
    """A refusal, with its HTTP `status` and any `field` at fault; or, with no status, no answer."""

    def __init__(self, detail: str, status: int | None = None, field: str | None = None) -> None:
        super().__init__(detail)
        self.detail, self.status, self.field = detail, status, field


def _refusal(answer: urllib.error.HTTPError) -> IadpError:
    try:
        with answer:
            problem = json.load(answer)
        return IadpError(problem["detail"], answer.code, problem.get("field"))
    except (ValueError, LookupError, TypeError, OSError, http.client.HTTPException):
        return IadpError(f"{answer.url} answered {answer.code} {answer.reason}.", answer.code)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """The server never redirects, and urllib would hand the token to the new address."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


@contextmanager
def _holding_back_ctrl_c() -> Iterator[list[int]]:
    """Lets a request tell us the id of what it set moving. A second Ctrl-C acts at once."""
    pressed: list[int] = []
    usual = signal.getsignal(signal.SIGINT)
    in_main_thread = threading.current_thread() is threading.main_thread()
    if usual is not signal.default_int_handler or not in_main_thread:
        yield pressed
        return

    def note(number: int, _: Any) -> None:
        pressed.append(number)
        signal.signal(signal.SIGINT, usual)

    signal.signal(signal.SIGINT, note)
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed:
            raise KeyboardInterrupt


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _plain(value: Any) -> Any:
    """Lets NumPy's arrays and numbers, ranges and other mappings stand in a request."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else list(value)


def _query_text(value: Any) -> str:
    value = json.loads(json.dumps(value, default=_plain))
    if isinstance(value, list) and not any(isinstance(each, list) for each in value):
        return ",".join(map(_query_text, value))
    return value if isinstance(value, str) else json.dumps(value)


def _path(kind: str, record: RunOrId | SweepOrId) -> str:
    return f"/{kind}/{record['id'] if isinstance(record, dict) else int(record)}"


class Client:
    """One server, by default at $IADP_URL or else http://127.0.0.1:8080. Threads may share it.

    `token` defaults to $IADP_TOKEN. `tls` is a PEM file of certificates to trust, or an SSL
    context. `timeout` is how many seconds the server may stay silent on a quick request.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        tls: FilePath | ssl.SSLContext | None = None,
        timeout: float = 60,
    ) -> None:
        url = url or os.environ.get("IADP_URL") or "http://127.0.0.1:8080"
        parts = urllib.parse.urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise IadpError(f"The address must be like http://127.0.0.1:8080, not {url!r}.")
        root = parts.path.rstrip("/").removesuffix("/api/v1")
        self.url, self.timeout = f"{parts.scheme}://{parts.netloc}{root}", timeout
        token = (os.environ.get("IADP_TOKEN", "") if token is None else token).strip("\ufeff \r\n")
        if not all("!" <= letter <= "~" for letter in token):
            raise IadpError("The token must be one word of ASCII characters.")
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        if tls is not None and not isinstance(tls, ssl.SSLContext):
            tls = ssl.create_default_context(cafile=os.fspath(tls))
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({} if _is_loopback(parts.hostname) else None),
            urllib.request.HTTPSHandler(context=tls),
            _NoRedirects(),
        )
        self._started: set[str] = set()

    def request(self, method: str, path: str, body: Spec | None = None, /, **query: Any) -> Json:
        """Any JSON route, by its path under /api/v1."""
        return self._json(method, path, body, query)

    # Runs

    def run(self, spec: Spec) -> Run:
        """Starts a run and waits for it. A fault is a result, not an exception: check `state`."""
        with self.running(spec) as run:
            return self.wait(run)

    def start(self, spec: Spec) -> Run:
        """Returns at once. The run goes on even if this program ends."""
        return cast(Run, self._start("runs", spec))

    @contextmanager
    def running(self, spec: Spec) -> Iterator[Run]:
        """Starts a run, and stops it however the block is left."""
        run = self.start(spec)
        try:
            yield run
        finally:
            self.stop(run)

    def wait(self, run: RunOrId, timeout: float = math.inf) -> Run:
        """The run once it has ended, or as it is after `timeout` seconds.

        Ctrl-C stops the run if this client started it.
        """
        return cast(Run, self._wait(_path("runs", run), timeout))

    def get(self, run: RunOrId) -> Run:
        return cast(Run, self.request("GET", _path("runs", run)))

    def runs(self, **filters: Any) -> list[Run]:
        """Every run, newest first. Filters: q, state, plant, controller, sweep, sort, order."""
        return cast("list[Run]", self._every("runs", filters))

    def stop(self, run: RunOrId) -> Run:
        return cast(Run, self._halt(_path("runs", run)))

    def delete(self, run: RunOrId) -> None:
        self._json("DELETE", _path("runs", run), slow=True)

    def set_setpoint(self, run: RunOrId, setpoint: Sequence[float]) -> None:
        self.request("POST", _path("runs", run) + "/setpoint", {"setpoint": setpoint})

    def set_learning(self, run: RunOrId, learn: bool) -> None:
        self.request("POST", _path("runs", run) + "/learning", {"learn": learn})

    def stream(self, run: RunOrId, start: float | None = None) -> Iterator[tuple[str, Json]]:
        """Yields ("run", run) and ("samples", new samples) as they come, then ("end", run).

        Samples begin at run time `start`, or else now. Ctrl-C acts as in `wait`.
        """
        path, event = _path("runs", run), ""
        with self._halting_on_interrupt(path):
            with self._open("GET", path + "/stream", query={"from": start}) as answer:
                for line in answer:
                    if line.startswith(b"event: "):
                        event = line[7:].decode().strip()
                    elif line.startswith(b"data: "):
                        yield event, json.loads(line[6:])
        if event != "end":
            raise IadpError("The server closed the stream before the run had ended.")

    # What a run recorded. `start` and `end` are run times in seconds.

    def samples(
        self, run: RunOrId, start: float | None = None, end: float | None = None
    ) -> dict[str, list[float]]:
        """Every sample, bit for bit, as {column name: values}. A missing value is NaN."""
        path = _path("runs", run) + "/samples.csv"
        with self._open("GET", path, query={"from": start, "to": end}) as answer:
            rows = csv.reader(io.TextIOWrapper(answer, "utf-8", newline=""))
            header: list[str] = next(rows, [])
            columns: list[list[float]] = [[] for _ in header]
            for row in rows:
                for column, cell in zip(columns, row):
                    column.append(float(cell))
        # The header has an apostrophe before each name that a spreadsheet would evaluate.
        names = [column["name"] for column in self.get(run)["columns"]]
        return dict(zip(names or header, columns))

    def frame(self, run: RunOrId, start: float | None = None, end: float | None = None) -> Any:
        """The samples as a pandas DataFrame. Nothing else here needs pandas."""
        return importlib.import_module("pandas").DataFrame(self.samples(run, start, end))

    def weights(self, run: RunOrId, points: int | None = None) -> Json:
        return self.request("GET", _path("runs", run) + "/weights", points=points)

    def experience(self, run: RunOrId, points: int | None = None) -> Json:
        return self.request("GET", _path("runs", run) + "/experience", points=points)

    def events(self, run: RunOrId) -> list[Json]:
        return list(self.request("GET", _path("runs", run) + "/events")["events"])

    def policy_c(self, run: RunOrId) -> str:
        with self._open("GET", _path("runs", run) + "/policy.c") as answer:
            return answer.read().decode()

    def save_csv(self, run: RunOrId, file: FilePath) -> None:
        self._save(_path("runs", run) + "/samples.csv", Path(file))

    def replay(self, run: RunOrId) -> Json:
        """Whether the stored samples give the stored commands again: see `identical`."""
        return self._json("POST", _path("runs", run) + "/replay", slow=True)

    # Learning without the rig. The options are those of POST /logs.

    def learn_from_log(self, log: FilePath | bytes, /, **options: Any) -> Run:
        """Learns from a CSV file, or its bytes. The result serves as `controller.from_run`."""
        content = log if isinstance(log, bytes) else Path(log).read_bytes()
        return cast(Run, self._json("POST", "/logs", content, options, slow=True))

    def learn_from_run(self, run: RunOrId, /, **options: Any) -> Run:
        body = {"run": run["id"] if isinstance(run, dict) else run, **options}
        return cast(Run, self._json("POST", "/logs", body, slow=True))

    # Sweeps

    def sweep(self, spec: Spec, vary: Spec, name: str | None = None) -> Sweep:
        """Runs every combination of the values in `vary`, and waits. Ctrl-C cancels."""
        return self.wait_sweep(self.start_sweep(spec, vary, name))

    def start_sweep(self, spec: Spec, vary: Spec, name: str | None = None) -> Sweep:
        return cast(Sweep, self._start("sweeps", {"name": name, "run": spec, "vary": vary}))

    def wait_sweep(self, sweep: SweepOrId, timeout: float = math.inf) -> Sweep:
        return cast(Sweep, self._wait(_path("sweeps", sweep), timeout))

    def cancel_sweep(self, sweep: SweepOrId) -> Sweep:
        return cast(Sweep, self._halt(_path("sweeps", sweep)))

    def sweeps(self) -> list[Sweep]:
        return cast("list[Sweep]", self._every("sweeps", {}))

    def summary(self, sweep: SweepOrId) -> Json:
        """Each metric's mean and spread over seeds, for every other combination."""
        return self.request("GET", _path("sweeps", sweep) + "/summary")

    # Plants and the server

    def plants(self) -> list[Json]:
        return list(self.request("GET", "/plants")["plants"])

    def add_plant(self, name: str, endpoint: str, public_key: str | None = None) -> Json:
        plant = {"name": name, "endpoint": endpoint, "public_key": public_key}
        return self.request("POST", "/plants", plant)

    def remove_plant(self, name: str) -> None:
        self.request("DELETE", "/plants/" + urllib.parse.quote(name, safe=""))

    def emergency_stop(self) -> None:
        """Stops every run. None starts until `clear_emergency_stop`."""
        self.request("POST", "/estop")

    def clear_emergency_stop(self) -> None:
        self.request("DELETE", "/estop")

    def backup(self, file: FilePath) -> None:
        """Saves a consistent copy of the database. A failure leaves an older `file` as it was."""
        self._save("/backup", Path(file))

    @contextmanager
    def _open(
        self, method: str, path: str, body: Any = None, query: Spec = {}, slow: bool = False
    ) -> Iterator[http.client.HTTPResponse]:
        """A `slow` request takes as long as its data needs, so it has no timeout."""
        pairs = {name: _query_text(value) for name, value in query.items() if value is not None}
        url = f"{self.url}/api/v1{path}"
        url += "?" + urllib.parse.urlencode(pairs, quote_via=urllib.parse.quote) if pairs else ""
        headers = {**self._headers, "Content-Type": "text/csv"}
        if not isinstance(body, bytes):
            headers["Content-Type"] = "application/json"
            body = None if body is None else json.dumps(body, default=_plain).encode()
        request = urllib.request.Request(url, body, headers, method=method)
        try:
            with self._opener.open(request, timeout=None if slow else self.timeout) as answer:
                yield answer
                # Read in pieces, an answer that is shorter than it promised raises nothing.
                if answer.length:
                    raise http.client.IncompleteRead(b"", answer.length)
        except urllib.error.HTTPError as refusal:
            raise _refusal(refusal) from None
        except (OSError, ValueError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            raise IadpError(f"{method} {self.url}/api/v1{path} failed: {cause}") from error

    def _json(
        self, method: str, path: str, body: Any = None, query: Spec = {}, slow: bool = False
    ) -> Json:
        with self._open(method, path, body, query, slow) as answer:
            return {} if answer.status == 204 else dict(json.load(answer))

    def _every(self, kind: str, filters: Spec) -> list[Json]:
        # By id, since a record that is added meanwhile pushes another onto the next page.
        records: dict[int, Json] = {}
        query: Json = {"limit": 1000, "offset": 0, **filters}
        while query["offset"] is not None:
            page = self._json("GET", f"/{kind}", query=query)
            records.update((record["id"], record) for record in page[kind])
            query["offset"] = None if "limit" in filters else page["next_offset"]
        return list(records.values())

    def _save(self, path: str, file: Path) -> None:
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=".iadp-") as folder:
            partial = Path(folder, file.name)
            with self._open("GET", path, slow=True) as answer, partial.open("wb") as out:
                while block := answer.read(1 << 16):
                    out.write(block)
            partial.replace(file)

    def _start(self, kind: str, body: Spec) -> Json:
        with _holding_back_ctrl_c() as pressed:
            record = self._json("POST", f"/{kind}", body, slow=kind == "sweeps")
            self._started.add(_path(kind, record["id"]))
            if pressed:
                self._halt(_path(kind, record["id"]))
        return record

    def _halt(self, path: str) -> Json:
        return self.request("POST", path + ("/stop" if path.startswith("/runs") else "/cancel"))

    @contextmanager
    def _halting_on_interrupt(self, path: str) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            if path in self._started:
                self._halt(path)
            raise

    def _wait(self, path: str, timeout: float) -> Json:
        deadline = time.monotonic() + timeout
        with self._halting_on_interrupt(path):
            while True:
                left = max(0, deadline - time.monotonic())
                record = self._poll(path, min(left, _LONGEST_POLL, self.timeout / 2))
                if record["state"] not in _LIVE or time.monotonic() >= deadline:
                    return record

    def _poll(self, path: str, seconds: float) -> Json:
        try:
            return self.request("GET", path, wait=round(seconds, 3))
        except IadpError as error:
            if error.status != 503:
                raise
        # Too many are waiting already, but a plain look is always answered.
        time.sleep(min(seconds, 0.5))
        return self.request("GET", path)
