"""samples.csv in other people's readers, against the doubles that the plant sent."""

import contextlib
import subprocess

import numpy as np
import pandas
import pytest
from python_plant import PythonPlant

NAMES = ["=1+1", "@SUM(1)", 'θ, "raw"', "-x;y"]
HEADER = ["t", "'=1+1", "'@SUM(1)", 'θ, "raw"', "'-x;y"]
AWKWARD = [0.1 + 0.2, 5e-324, 2.2250738585072014e-308, 1e23, 2.0**53 + 2, 1 / 3, 1e-7, -1e100]


def bits(values):
    return np.ascontiguousarray(values, dtype=np.float64).view(np.uint64).tolist()


class Recital(PythonPlant):
    """Sends the rows that it was given. A truth in only the first leaves gaps in the file."""

    states = [{"name": name, "unit": ""} for name in NAMES]

    def step(self, x, u):
        return self.rows[self.seq + 1]

    def sample(self, u):
        return super().sample(u) | ({} if self.seq else {"truth": self.x})


@pytest.fixture
def sent():
    random = np.random.default_rng(1)
    scattered = random.normal(size=792) * 10.0 ** random.integers(-30, 30, 792)
    return np.concatenate([AWKWARD, scattered]).reshape(-1, len(NAMES))


@pytest.fixture
def file(server, sent, tmp_path):
    with contextlib.closing(Recital(rows=sent.tolist(), initial=sent[0].tolist())) as plant:
        server.register("recital", plant.endpoint)
        duration = (len(sent) - 1) * plant.period
        run = server.run({"plant": "recital", "duration": duration, "controller": {"type": "none"}})
    (tmp_path / "run.csv").write_bytes(server.csv(run["id"]))
    return tmp_path / "run.csv"


def test_pandas(file, sent):
    frame = pandas.read_csv(file)
    assert list(frame.columns[:5]) == HEADER
    assert all(pandas.api.types.is_numeric_dtype(kind) for kind in frame.dtypes)
    assert frame["truth.=1+1"].isna().tolist() == [False] + [True] * (len(sent) - 1)
    # Its default parser keeps 17 digits, leading zeros among them, and does not round correctly.
    np.testing.assert_allclose(frame[HEADER[1:]], sent, rtol=1e-12)
    assert bits(pandas.read_csv(file, float_precision="round_trip")[HEADER[1:]]) == bits(sent)


def test_octave(file, sent):
    script = "f = fopen('read.bin', 'w'); fwrite(f, dlmread('run.csv', ',', 1, 0)', 'double');"
    command = ["octave-cli", "--no-init-file", "--no-history", "--eval", script + "fclose(f);"]
    subprocess.run(command, cwd=file.parent, check=True, timeout=60)
    read = np.fromfile(file.parent / "read.bin").reshape(len(sent), -1)
    assert bits(read[:, 1:5]) == bits(sent)
    np.testing.assert_array_equal(read, pandas.read_csv(file, float_precision="round_trip"))


def test_the_client(client, file, sent):
    assert bits(client.frame(1)[NAMES]) == bits(sent)
