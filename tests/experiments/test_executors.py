"""Local processes and a real Dask cluster on loopback give what one process gives."""

import json
import os
import select
import signal
import socket
import subprocess
import sys
import time
from concurrent import futures

import pytest

import pramdsl
from pramdsl.diagnostics import PramError
from pramdsl.experiments import executor
from pramdsl.experiments.instances import Instances, Subject
from pramdsl.experiments.scale import scale
from pramdsl.experiments.verify import verify
from tests.cli.helper import COMMAND, pram, pram_process
from tests.experiments.helper import DOUBLING, TREE_SUM, written

FILES = {
    "main.pram": "use tools\nInput: A[1..n]\nOutput: x\nInstances: maker\n"
    "Require: n > 0 and min(A) ≥ 0\nClaim: time O(log n)\nEnsure: x < 12\nx := Total(A)\n",
    "tools.pram": "procedure Total(A)\n  for k = 1 to random(1, 3) do t := sum(A)\n  return t\n",
    "maker.pram": "Input: n\nOutput: A\nfor i = 1 to n pardo A[i] := random(0, 9)\n",
}


@pytest.fixture
def homeless(tmp_path):
    """A program, a file that it uses and its generator, none of which is on disk any longer."""
    paths = [written(tmp_path, text, name) for name, text in FILES.items()]
    source = Instances(Subject(pramdsl.load(paths[0])))
    for name in FILES:
        (tmp_path / name).unlink()
    return source


def findings(source, pool):
    searched = verify(source, trials=12, seed=3, executor=pool).to_json()
    assert sum(searched["input"]["A"]) == 12
    return searched, scale(source, sizes=[16, 64], executor=pool).to_json()


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as running:
        yield running


def test_local_processes_agree_with_one(homeless):
    with executor.open_executor(jobs=2) as pool:
        assert findings(homeless, pool) == findings(homeless, None)


def test_a_cluster_agrees_with_one_process(homeless, cluster):
    with executor.open_executor(cluster=cluster.scheduler_address) as pool:
        assert findings(homeless, pool) == findings(homeless, None)


def test_the_commands_run_on_the_cluster(tmp_path, cluster):
    program, scheduler = written(tmp_path, TREE_SUM), cluster.scheduler
    for command in (["verify", program], ["scale", program, "--sizes", "8,16"]):
        before = scheduler.n_tasks
        there = pram(*command, "--json", "--cluster", cluster.scheduler_address)
        assert scheduler.n_tasks > before
        assert there == pram(*command, "--json", "-j1")
    faulty = written(tmp_path, DOUBLING.format(work="q"))
    there = pram("scale", faulty, "--json", "--cluster", cluster.scheduler_address)
    assert (there.json["error"]["code"], there.json["error"]["line"]) == ("unknown-name", 3)


def test_a_scheduler_that_does_not_answer(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("pramdsl.experiments.cluster.PATIENCE", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = pram("verify", "csf", "--cluster", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert done.status == 2 and "no Dask scheduler answers" in done.err


def test_a_malformed_address_ends_the_process_cleanly():
    pytest.importorskip("distributed")
    done = pram_process("verify", "csf", "--cluster", "nosuch://127.0.0.1:1")
    assert done.status == 2 and "no Dask scheduler" in done.err and "Traceback" not in done.err


def test_a_cluster_without_workers(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("pramdsl.experiments.cluster.PATIENCE", 1)
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": quiet}
    with distributed.LocalCluster(n_workers=0, **options) as empty:
        done = pram("verify", "csf", "--cluster", empty.scheduler_address)
    assert done.status == 2 and "has no workers" in done.err


@pytest.mark.parametrize(
    ("part", "words"),
    [("workers", "lost its last worker"), ("scheduler", "scheduler at .* was lost")],
)
def test_losing_the_cluster_is_an_error_that_says_which_part(part, words, monkeypatch):
    distributed = pytest.importorskip("distributed")
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": quiet}
    with (
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "0.5s"}),
        distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **options) as small,
        executor.open_executor(cluster=small.scheduler_address) as pool,
    ):
        monkeypatch.setattr("pramdsl.experiments.cluster.PATIENCE", 1)
        results = pool.each(pow, 2, range(99))
        assert next(results) in ((0, 1), (1, 2))
        small.sync((small.workers[0] if part == "workers" else small.scheduler).close)
        with pytest.raises(PramError, match=words):
            list(results)


def test_a_result_that_is_lost_on_the_way_is_worked_out_again():
    garbled = []

    def _cascade_future(perform, *arguments):
        """Fails once, as the function of this name in Dask's executor does."""
        result = perform(*arguments)
        if result == 4 and not garbled:
            garbled.append(result)
            _, _, _ = result
        return result

    class Pool(futures.ThreadPoolExecutor):
        def submit(self, *call):
            return super().submit(_cascade_future, *call)

    with Pool(1) as pool:
        assert list(executor._Pooled(pool, 2).map(pow, 2, range(5))) == [1, 2, 4, 8, 16]
        assert garbled
        with pytest.raises(TypeError):
            list(executor._Pooled(pool, 2).map(pow, 2, ["a task's own fault"]))


def test_the_cluster_extra_is_named_when_it_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(PramError) as caught, executor.open_executor(cluster="unused"):
        pass
    assert ".[cluster]" in caught.value.hint


def test_a_lost_worker_is_an_error_and_not_a_hang():
    with executor.open_executor(jobs=2) as pool, pytest.raises(PramError, match="worker was lost"):
        list(pool.map(eval, "__import__('os')._exit(1)", [{}]))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_is_shown_and_ctrl_c_keeps_the_finished_rows(tmp_path):
    program = written(tmp_path, "Input: n\nfor i = 1 to n do x := i\n")
    options = "--sizes", "4,8,1e9", "--max-steps", "1e10", "-j2", "--json", "--csv", "rows.csv"
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        [*COMMAND, "scale", program, *options],
        stdout=subprocess.PIPE,
        stderr=terminal,
        cwd=tmp_path,
        env=os.environ | {"TERM": "xterm"},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        shown, deadline = b"", time.monotonic() + 60
        while b"n = 1,000,000,000" not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 65536) if select.select([screen], [], [], 1)[0] else b""
        os.killpg(process.pid, signal.SIGINT)
        record = json.loads(process.communicate(timeout=60)[0])
        shown += os.read(screen, 65536) if select.select([screen], [], [], 0)[0] else b""
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert b"n = 1,000,000,000" in shown and b"Traceback" not in shown
    assert process.returncode == 130 and record["interrupted"]
    assert [row["n"] for row in record["rows"]] == [4, 8]
    assert len((tmp_path / "rows.csv").read_text().splitlines()) == 3
