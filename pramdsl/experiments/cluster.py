"""The connection to a Dask cluster, and the watch that notices when the cluster is lost."""

import gc
import logging
import time
import traceback
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from importlib import metadata
from typing import Any

from attrs import define

from pramdsl.diagnostics import PramError

#: Seconds to wait for the scheduler to answer, and for a cluster with no workers to get one.
PATIENCE = 10.0


@define
class Cluster:
    client: Any
    address: str
    #: What a task raises after it has taken several workers down with it.
    killed_worker: type[Exception]
    #: When it was first seen to have no workers, if it has none.
    deserted_since: float | None = None

    def check(self) -> None:
        """Raise an error if the scheduler is gone, or the workers have been for too long."""
        if self.workers():
            self.deserted_since = None
        elif self.deserted_since is None:
            self.deserted_since = time.monotonic()
        elif time.monotonic() - self.deserted_since >= PATIENCE:
            message = f"the cluster at {self.address} lost its last worker"
            hint = f"none came back in {PATIENCE:g} s; start one with `dask worker {self.address}`"
            raise PramError("system", message, hint=hint)

    def workers(self) -> int:
        client = self.client
        # Dask fails in many ways here, according to how far it has got in giving up.
        with suppress(Exception):
            if client.status == "running":
                return len(client.sync(client.scheduler.ncores, callback_timeout=PATIENCE))
        hint = "start it and its workers again, or leave out --cluster"
        raise PramError("system", f"the Dask scheduler at {self.address} was lost", hint=hint)


def is_garbled(future: Future[Any]) -> bool:
    """Whether a finished task has lost its result on the way, and must be done again.

    If a worker goes just after handing over a result, Dask's executor takes that result for the
    description of an error, and fails in taking it apart.
    """
    fault = None if future.cancelled() else future.exception()
    if not isinstance(fault, TypeError | ValueError | AttributeError):
        return False
    frames = traceback.extract_tb(fault.__traceback__)
    return [frame.name for frame in frames[-1:]] == ["_cascade_future"]


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        hint = 'run pip install "dask[distributed]", or in a checkout pip install ".[cluster]"'
        raise PramError("usage", "--cluster needs Dask", hint=hint) from None
    if not address.strip():
        raise PramError("usage", "--cluster needs the address of a Dask scheduler")
    client = _client(distributed, address)
    # Dask logs a traceback for each broken connection, which would bury our own message.
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        _check_workers(client, address)
        yield Cluster(client, address, distributed.KilledWorker)
    finally:
        # A scheduler that is lost would never acknowledge the goodbye.
        with suppress(Exception):
            client.close(timeout=2)
        log.setLevel(level)


def _client(dask: Any, address: str) -> Any:
    try:
        return dask.Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as fault:
        reason = str(fault).partition("\n")[0]
    # The half-made client must close now. Left until exit, it waits for a thread that has gone.
    gc.collect()
    raise PramError("usage", f"no Dask scheduler answers at {address}", hint=reason)


def _check_workers(client: Any, address: str) -> None:
    """Another version could count costs differently, and results must not depend on the place."""
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError:
        hint = f"start one with `dask worker {address}`"
        raise PramError("usage", f"the cluster at {address} has no workers", hint=hint) from None
    ours = metadata.version("pramdsl")
    for worker, theirs in client.run(metadata.version, "pramdsl", on_error="return").items():
        if theirs != ours:
            found = f"pramdsl {theirs}" if isinstance(theirs, str) else "no pramdsl"
            hint = f"install pramdsl {ours} for the scheduler and every worker"
            raise PramError("usage", f"the worker at {worker} has {found}", hint=hint)
