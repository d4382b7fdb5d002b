"""Jobs that this engine and that of the first release both run, each in a process of its own.

As a script, this file is such a process. It answers each job's name with its time and its result.
"""

import json
import os
import resource
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

COMMIT = "81010cd"
HERE = Path(__file__).parent
JOBS = {
    "narrow": f"8 to 64 processors, against {COMMIT}",
    "endless": "100,000 steps of a loop round a pardo",
}
ENDLESS = "Input: A[1..n]\nOutput: A\nwhile true do\n    for i = 1 to n pardo A[i] := A[i] + 1"


@contextmanager
def checkout():
    with TemporaryDirectory() as folder:
        files = subprocess.check_output(["git", "archive", COMMIT], cwd=HERE.parents[1])
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
        yield Path(folder)


def _within(root):
    return {"cwd": root, "env": os.environ | {"PYTHONPATH": str(root)}, "text": True}


def verify(root):
    """The CPU time of the command and of its workers."""
    command = [sys.executable, "-m", "pramdsl", "verify", "algorithm_3", "--trials", "50"]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True, **_within(root))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


class Worker(subprocess.Popen):
    def __init__(self, root):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        super().__init__([sys.executable, __file__], **pipes, **_within(root))

    def _ask(self, job):
        print(job, file=self.stdin, flush=True)
        return json.loads(self.stdout.readline())

    def time(self, job):
        return self._ask(job)[0]

    def do(self, job):
        return self._ask(job)[1]


def serve():
    import pramdsl
    from pramdsl.limits import Limits

    mixed, looping = pramdsl.load(HERE / "narrow.pram"), pramdsl.parse(ENDLESS)

    def narrow():
        for n in 8, 16, 32, 64:
            order = Random(n).sample(range(1, n + 1), n)
            yield mixed.run({"A": order, "P": order, "rounds": 50}).to_json()["outputs"]

    def endless():
        with suppress(pramdsl.PramError):
            yield looping.run({"A": [0] * 8}, limits=Limits(steps=100_000))

    for line in sys.stdin:
        start = time.process_time()
        result = list({"narrow": narrow, "endless": endless}[line.strip()]())
        print(json.dumps([time.process_time() - start, result]), flush=True)


if __name__ == "__main__":
    serve()
