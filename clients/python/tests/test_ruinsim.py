import math
import os
import signal
import subprocess
import sys
import time
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import ruinsim

CLASSICAL = {
    "claims": {"arrivals": {"type": "poisson", "rate": 1}, "severity": {"type": "exponential", "mean": 2}},
    "premium": {"loading": Fraction(1, 4)},
    "surplus": {"initial": {"each": np.array([0, 10])}},
}


def figure(frame, quantity):
    return frame[frame.quantity == quantity]


def test_a_sweep_by_formula_is_cramer_and_lundbergs():
    rows = figure(ruinsim.solve(CLASSICAL, charts=False).table, "ultimate_ruin_probability")
    assert list(rows["surplus.initial"]) == [0, 10]
    assert list(rows.analytic) == pytest.approx([0.8, 0.8 / math.e])


def test_a_bundled_run_has_frames_and_charts():
    result = ruinsim.run("motor", paths=1e4)
    ruin = figure(result.table, "ruin_probability")
    assert len(ruin) == 3 and (abs(ruin.simulated - ruin.analytic) < 5 * ruin.stderr).all()
    assert (result.fan["q0.05"] <= result.fan["q0.95"]).all() and result.fan.time.max() == 12
    assert result.lines.empty and "line" in result.lines
    assert result._repr_html_().count("<img") == len(result.charts) > 0
    assert all(png.startswith(b"\x89PNG") for png in result.charts.values())


def test_text_stays_text(tmp_path):
    name = "<script>Zürich: 'a', NA"
    layer = {"type": "excess_of_loss", "retention": 3, "limit": math.inf, "premium": {"loading": 0.3}}
    result = ruinsim.run(CLASSICAL, paths=100, charts=False, out=tmp_path / "a b",
                         set={"programs": [{"name": name, "treaties": [layer]}]})
    assert set(result.table.program) == {name}
    assert "<script>" not in result._repr_html_()
    again = ruinsim.solve(tmp_path / "a b" / "scenario.used.json", charts=False)
    assert set(again.table.program) == {name}


def test_exhibits_add_up():
    def line(name, rate):
        return {"name": name, "claims": {**CLASSICAL["claims"], "arrivals": {"type": "poisson", "rate": rate}},
                "premium": {"loading": 0.2}}

    tower = {"type": "tower", "layers": [{"retention": r, "limit": 2, "premium": {"loading": 0.3}} for r in (3, 5)]}
    company = {"lines": [line("a", 2), line("b", 5)], "programs": [{"name": "net", "treaties": [tower]}]}
    result = ruinsim.run(company, paths=2000, charts=False)
    total = figure(result.table, "gross_claims_mean").simulated.item()
    assert figure(result.lines, "gross_claims_mean").simulated.sum() == pytest.approx(total)
    paid = figure(result.treaties, "payments_mean")
    assert paid[paid.layer.notna()].simulated.sum() == pytest.approx(paid[paid.layer.isna()].simulated.item())
    assert figure(result.losses, "gross_aggregate").simulated.is_monotonic_increasing
    assert list(result.correlations.query("line == other").correlation) == pytest.approx([1, 1])


def test_a_wrong_formula_warns_and_keeps_the_result():
    wrong = {"name": "a guess", "quantity": "ultimate_ruin_probability", "expression": "0.5"}
    with pytest.warns(ruinsim.CrossCheckWarning):
        result = ruinsim.solve({**CLASSICAL, "formulas": [wrong], "simulation": {"ultimate": True}}, charts=False)
    assert set(result.formulas.verdict) == {"disagrees"}


def test_fit_takes_a_frame_and_its_scenario_runs():
    amounts = np.random.default_rng(1).lognormal(7, 1, 730)
    frame = pd.DataFrame({"amount": amounts}, index=pd.date_range("2020-01-01", periods=730))
    fitted = ruinsim.fit(frame, charts=False)
    lognormal = fitted.table.set_index("name").severity["lognormal"]
    assert lognormal["meanlog"] == pytest.approx(np.log(amounts).mean(), rel=1e-5)
    assert fitted.data["total"] == pytest.approx(amounts.sum())
    assert not ruinsim.run(fitted.scenario, paths=100, charts=False).table.empty


@pytest.mark.parametrize("arguments, words", [
    ({"set": {"claims.severity.mean": -1}}, "mean"),
    ({"set": {"surplus.initial": math.nan}}, "initial"),
    ({"pahts": 5}, "--pahts"),
])
def test_bad_input_raises_with_the_programs_message(arguments, words):
    with pytest.raises(ruinsim.InputError, match=words):
        ruinsim.run(CLASSICAL, **arguments)


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_progress_shows_and_an_interrupt_stops_the_child(tmp_path):
    code = ("import ruinsim, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
            f"ruinsim.run('motor', paths=1e10, out={str(tmp_path)!r})")
    python = subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        assert python.stderr.readline().startswith("ruinsim: ")
        python.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=30)[1]
        time.sleep(0.1)
    finally:
        with pytest.raises(ProcessLookupError):  # nothing is left of its process group
            os.killpg(python.pid, signal.SIGKILL)
