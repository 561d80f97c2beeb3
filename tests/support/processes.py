"""Finding and ending the processes that a test has started."""

import pathlib
import signal


def status_of(pid):
    """A process's name, state letter and parent, or None if there is no such process."""
    try:
        stat = pathlib.Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return None
    name, rest = stat.split("(", 1)[1].rsplit(") ", 1)
    state, parent, *_ = rest.split()
    return name, state, int(parent)


def is_alive(pid):
    status = status_of(pid)
    return status is not None and status[1] != "Z"


def children(process, program=None):
    """The ids of all its children, or of those that run `program`."""
    found = []
    for folder in pathlib.Path("/proc").glob("[0-9]*"):
        status = status_of(folder.name)
        if status and status[2] == process.pid and program in (None, status[0]):
            found.append(int(folder.name))
    return found


def kill(process):
    process.kill()
    process.wait()


def end_cleanly(process, how=signal.SIGTERM, log=str):
    """Thaws and ends a process. A clean exit also shows that no sanitizer found anything."""
    if process.returncode is None:
        process.send_signal(signal.SIGCONT)
        process.send_signal(how)
        try:
            assert process.wait(60) == 0, log()
        finally:
            kill(process)
