"""Tries each stated limit on an optimised navbake, under caps on memory and processor time. It runs on Linux."""

import argparse
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from case import Case, Hollow
from cases import CASES

EARLIER = b"the output of an earlier run"


@dataclass(frozen=True)
class Run:
    status: int
    printed: str
    seconds: float
    peak_mib: int


def write_files(case: Case, folder: Path) -> None:
    for name, content in case.files().items():
        with (folder / name).open("wb") as file:
            if isinstance(content, Hollow):
                file.write(content.start)
                file.truncate(content.length)
            else:
                file.write(content.encode() if isinstance(content, str) else content)


def run(program: Path, command: str, case: Case, folder: Path) -> Run:
    # The cap on the clock is for a run that waits, and uses no processor.
    caps = f"timeout {20 * case.seconds} prlimit --as={case.gib << 30} --cpu={case.seconds}:{case.seconds + 1} --core=0"
    # Each thread reserves address space, which the cap counts.
    environment = os.environ | {"RAYON_NUM_THREADS": "2", "MALLOC_ARENA_MAX": "2", "RUST_BACKTRACE": "0"}
    with tempfile.TemporaryFile() as log:
        arguments = [*caps.split(), str(program), *(word.replace("~", " ") for word in command.split())]
        child = subprocess.Popen(arguments, cwd=folder, env=environment, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        log.seek(max(0, log.seek(0, os.SEEK_END) - 2**22))
        printed = log.read().decode(errors="replace")
    return Run(child.returncode, printed, usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10)


def attempt(program: Path, case: Case, folder: Path) -> tuple[Run, str | None]:
    """The run of a case's last command, and what is wrong with it."""
    # A child's peak memory starts at its parent's, so the large texts are made in another process.
    writer = multiprocessing.get_context("fork").Process(target=write_files, args=(case, folder))
    writer.start()
    writer.join()
    if writer.exitcode != 0:
        sys.exit(f"cannot write the files of {case.name!r}")
    *preparations, command = case.commands.split(";")
    for preparation in preparations:
        if (done := run(program, preparation, case, folder)).status != 0:
            return done, f"{preparation!r} failed"
    outputs = [folder / name for name in re.findall(r"(?:-o|--draw) (\S+)", command)]
    for output in outputs:
        output.write_bytes(EARLIER)
    before = set(folder.iterdir())

    done = run(program, command, case, folder)
    if done.status < 0:
        return done, f"ended by {signal.Signals(-done.status).name}, with {case.gib} GiB and {case.seconds} s allowed"
    if done.status != case.status:
        return done, f"exit status {done.status}, not {case.status}"
    if not re.search(case.says, done.printed, re.DOTALL):
        return done, f"it does not say {case.says!r}"
    are_kept = [output.stat().st_size == len(EARLIER) and output.read_bytes() == EARLIER for output in outputs]
    if case.status == 0:
        return done, "it wrote nothing" if any(are_kept) else None
    return done, None if all(are_kept) and set(folder.iterdir()) == before else "it changed the folder"


def main() -> int:
    parser = argparse.ArgumentParser(prog=".ci/limits", description=__doc__)
    parser.add_argument("program", type=Path, help="a release build of navbake")
    parser.add_argument("--all", action="store_true", help="also the cases that take many seconds or gigabytes")
    parser.add_argument("--only", default="", metavar="PATTERN", help="the cases whose names match")
    parser.add_argument("--verbose", action="store_true", help="show what navbake prints")
    options = parser.parse_args()

    chosen = [case for case in CASES if re.search(options.only, case.name) and (options.all or not case.is_heavy)]
    failures = 0
    for case in chosen:
        with tempfile.TemporaryDirectory() as folder:
            done, fault = attempt(options.program.resolve(), case, Path(folder))
        failures += fault is not None
        print(f"{'FAIL' if fault else 'ok':4} {done.seconds:6.1f} s {done.peak_mib:5} MiB  {case.name}", flush=True)
        if fault or options.verbose:
            for line in [*done.printed.splitlines()[-4:], *filter(None, [fault])]:
                print(f"       | {line[:240]}", flush=True)
    print(f"limits: {len(chosen) - failures} passed, {failures} failed, {len(CASES) - len(chosen)} skipped")
    return 1 if failures or not chosen else 0


if __name__ == "__main__":
    sys.exit(main())
