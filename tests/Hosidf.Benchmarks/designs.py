"""Prints the seconds that 50 designs take through the Python package, start-up included, and as 50 runs of the tool."""
import subprocess
import time

import numpy as np

import hosidf
from hosidf._batch import find_tool

gammas = np.linspace(-0.4, 0.6, 50)
start = time.perf_counter()
loop = hosidf.Loop.load("cglp-pid")
peaks = [loop.closed(hz="10:1000:20", harmonics=5, set={"gamma": gamma}).peak.e.max() for gamma in gammas]
middle = time.perf_counter()
for gamma in gammas:
    flags = ["--hz", "10:1000:20", "--harmonics", "5", "--set", f"gamma={gamma}", "--json"]
    subprocess.run([*find_tool(), "closed", "cglp-pid", *flags], capture_output=True)
print(middle - start, time.perf_counter() - middle)
