"""Run with `python3 -m unittest discover -s tests`. HOSIDF names the tool, unless it is installed."""
import _thread
import importlib
import importlib.util
import os
import tempfile
import threading
import time
import unittest
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose
from scipy import signal

import hosidf
from hosidf._batch import Batch

HZ = np.array([0.3, 2.0])
S = 2j * np.pi * HZ


def gain_of(plant: object) -> object:
    return hosidf.Loop(blocks={"plant": plant}).open(hz=HZ, harmonics=1).harmonic("l")


class ClientTests(unittest.TestCase):
    def setUp(self) -> None:
        warnings.simplefilter("ignore", hosidf.HosidfWarning)

    def test_a_clegg_integrator_has_its_closed_form(self) -> None:
        loop = hosidf.Loop(reset={"base": "1/s", "gamma": 0}, blocks={"plant": 1})
        for gamma in (0.5, 0, np.float64(-0.5)):
            result = loop.open(hz=HZ, harmonics=2, set={"gamma": gamma})
            theta = 4 / np.pi * (1 - gamma) / (1 + gamma)
            assert_allclose(result.harmonics.l, np.column_stack([(1 + 1j * theta) / S, theta / 3 / abs(S)]), 1e-9)

    def test_each_form_of_scipy_is_its_system(self) -> None:
        system = signal.lti([2, 1], [1, 0.4, 9, 0])
        for form in (system, system.to_zpk(), system.to_ss()):
            assert_allclose(gain_of(form), (2 * S + 1) / (S**3 + 0.4 * S**2 + 9 * S), 1e-9)

    @unittest.skipUnless(importlib.util.find_spec("control"), "python-control is not installed")
    def test_each_form_of_python_control_is_its_system(self) -> None:
        control = importlib.import_module("control")
        system = control.tf([2, 1], [1, 4, 9])
        for form in (system, control.ss(system), control.frd(system, np.sort([*abs(S), *np.geomspace(0.1, 99, 60)]))):
            assert_allclose(gain_of(form), (2 * S + 1) / (S**2 + 4 * S + 9), 1e-6)
        self.assertRaisesRegex(hosidf.InputError, "one input", gain_of, control.append(system, system))

    def test_arrays_become_a_response_a_fit_and_a_saved_loop(self) -> None:
        u = np.random.default_rng(1).normal(size=4000)
        measured = hosidf.frf({"u": u, "y": 3 * u}, "u", "y", rate=10)
        assert_allclose(gain_of(hosidf.fit(measured)), 3, 1e-4)
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "a '$(b)' µ.toml")
            hosidf.Loop(blocks={"plant": measured}).save(file)
            assert_allclose(hosidf.Loop.load(file).open(hz=HZ).harmonic("l"), 3, 1e-4)

    def test_a_point_without_an_answer_is_nan_with_a_warning(self) -> None:
        hz = np.geomspace(1, 100, 50)
        loop = hosidf.Loop(blocks={"plant": hosidf.Response(hz, 1 / (1 + 1j * hz))})
        with self.assertWarns(hosidf.HosidfWarning):
            result = loop.closed(hz=[1, 500])
        self.assertEqual((False, ["ok", "out-of-band"]), (result.ok, result.status))
        assert_allclose(result.peak.e, [abs((1 + 1j) / (2 + 1j)), np.nan], 1e-6)
        self.assertIn("<td>out-of-band</td>", result._repr_html_())

    def test_a_mistake_has_the_message_of_the_tool_and_the_next_call_works(self) -> None:
        self.assertRaisesRegex(hosidf.InputError, r"write 2\*s", gain_of, "1/(2s + 1)")
        self.assertRaisesRegex(hosidf.InputError, "continuous", gain_of, signal.dlti([1], [1, -0.5], dt=0.1))
        self.assertEqual("proven", hosidf.Loop.load("pid").stability().conclusion)

    def test_ctrl_c_stops_a_search_and_the_next_call_works(self) -> None:
        loop = hosidf.Loop.load("cglp-pid")
        threading.Timer(1, _thread.interrupt_main if os.name == "nt" else lambda: os.kill(os.getpid(), 2)).start()
        started = time.monotonic()
        self.assertRaises(KeyboardInterrupt, hosidf.call, "verify", random=10_000)
        self.assertEqual([100], loop.closed(hz=100).hz)
        self.assertLess(time.monotonic() - started, 120, "the search would take an hour")

    def test_a_missing_tool_says_how_to_get_it(self) -> None:
        with mock.patch.dict(os.environ, HOSIDF="no-such-hosidf"):
            self.assertRaisesRegex(hosidf.ToolNotFoundError, "Install a wheel", Batch().ask, ["new"])

    @unittest.skipUnless(importlib.util.find_spec("matplotlib"), "matplotlib is not installed")
    def test_a_sweep_and_a_trace_plot(self) -> None:
        importlib.import_module("matplotlib").use("Agg")
        loop = hosidf.Loop.load("cglp-pid")
        sweep = loop.closed(hz="10:1000:5")
        assert_allclose(sweep.plot().lines[-1].get_ydata(), sweep.peak.e)
        self.assertIn("y", [line.get_label() for line in loop.simulate(step=True, seconds=0.01).plot().lines])
