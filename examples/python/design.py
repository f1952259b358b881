"""From a recording to a controller: measure, design, compare with the linear rival, and export.

The rig is simulated here. It needs the package hosidf and SciPy, and writes its files into the current folder.
"""
import numpy as np
from scipy import signal

import hosidf

RATE = 5000

# Measure. In place of a rig, noise drives a simulated stage behind a hold.
random = np.random.default_rng(1)
numerator, denominator, _ = signal.cont2discrete(([6.615e5], [83.57, 279.4, 5.837e5]), 1 / RATE)
u = random.normal(size=20_000)
y = signal.lfilter(numerator[0], denominator, u) + 1e-6 * random.normal(size=len(u))
plant = hosidf.frf({"u": u, "y": y}, "u", "y", excitation="u", rate=RATE)

# Design: the least error under a disturbance, with a bound on the sensitivity.
loop = hosidf.Loop(
    band_hz=[20, 400],
    crossover_hz=60,
    reset={"cglp": {"hz": 80, "lead_deg": 10, "corner_hz": 80}, "gamma": 0},
    blocks={"c3": "pid(1, 2*pi*6) * lead(25, 250) * lowpass(1500)", "plant": plant},
    sampling={"rate_hz": RATE},
    tune={
        "minimise": {"peak": "e", "input": "d"},
        "limits": [{"peak": "e", "max": 2}],
        "vary": {"crossover_hz": [40, 120]},
    },
)
loop.save("stage.toml")
hosidf.Loop.load("stage.toml").tune(effort=0.01, out="tuned.toml", rival="rival.toml")

# Compare it with the best linear controller of the same order that the search found.
print("design", "peak e at 50 Hz")
for name in ("tuned", "rival"):
    print(name, hosidf.Loop.load(f"{name}.toml").closed(hz=50, input="d").peak.e[0])

hosidf.Loop.load("tuned.toml").export(out="stage.h")
