import signal

import numpy as np
import pytest

from hirota.audit.subjects import soliton
from hirota.numerics.simulation import Simulation
from hirota.solver import complete
from hirota.storage import checkpoint


def finish(simulation):
    return vars(complete(simulation, simulation, "", quiet=True))


@pytest.mark.parametrize("method", ["zouraris", "midpoint", "spectral"])
def test_a_run_that_is_stopped_again_and_again_is_the_same_bit_for_bit(method, backend, tmp_path):
    def fresh():
        return Simulation(soliton(amplitude=1), 400, 301, method, backend)

    path, simulation = tmp_path / "c.npz", fresh()
    for stop in (1, 2, 7, 200, 390):  # The drift warning comes between the last two.
        if stop <= 2:
            next(iter(simulation))
            checkpoint.save(path, "same", simulation)
        else:
            steps = checkpoint.checkpointed(simulation, path, "same", 1e9)
            next(n for n in steps if n == stop - 1)
            signal.raise_signal(signal.SIGTERM)
            with pytest.raises(checkpoint.StoppedError, match=f"SIGTERM at step {stop} of 400"):
                next(steps)
        checkpoint.resume(path, "same", simulation := fresh())
        assert simulation.n == stop
    np.testing.assert_equal(finish(simulation), finish(fresh()))
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


@pytest.mark.parametrize(("seconds", "written"), [(0, True), (1e9, False)])
def test_it_is_written_when_the_interval_has_passed(seconds, written, tmp_path):
    list(checkpoint.checkpointed(Simulation(soliton(), 5, 50), tmp_path / "c.npz", "", seconds))
    assert (tmp_path / "c.npz").exists() == written


@pytest.mark.parametrize(("cut", "cause"), [(None, "another problem or code"), (900, "damaged")])
def test_a_foreign_or_damaged_one_is_set_aside(cut, cause, tmp_path, caplog):
    path, simulation = tmp_path / "c.npz", Simulation(soliton(), 5, 50)
    next(iter(simulation))
    checkpoint.save(path, "one", simulation)
    path.write_bytes(data := path.read_bytes()[:cut])
    checkpoint.resume(path, "one" if cut else "other", simulation := Simulation(soliton(), 5, 50))
    assert simulation.n == 0
    assert cause in caplog.text
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {"c.set-aside": data}
