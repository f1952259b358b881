"""The benchmark's work on cglp-pid in NumPy and SciPy. Prints the times and the answers as JSON."""

import json
import time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import expm, matrix_balance
from scipy.signal import tf2ss

PI = np.pi
POLE = 244.8 * PI
A_R, B_R, C_R, A_RHO = np.array([[-POLE]]), np.array([[1.0]]), np.array([[POLE]]), np.array([[0.0]])
C3 = (
    35.7 * 0.8897 * np.poly([-216 * PI, -120 * PI, -24 * PI]) / (216 * PI * 120 * PI),
    np.poly([-2400 * PI, -2400 * PI, -480 * PI, 0]) / ((2400 * PI) ** 2 * 480 * PI),
)
PLANT = (np.array([6.615e5]), np.array([83.57, 279.4, 5.837e5]))


def zhang(hertz, harmonics):
    """S_n, T_n and CS_n by Theorem 2, vectorised over the harmonics."""
    w, n, eye = 2 * PI * hertz, np.arange(1, 2 * harmonics, 2), np.eye(len(A_R))
    s = 1j * w * n
    c3, plant = (np.polyval(num, s) / np.polyval(den, s) for num, den in (C3, PLANT))
    resolvent = np.linalg.inv(s[:, None, None] * eye - A_R)
    state, release = (resolvent @ B_R)[:, 0, 0], (C_R @ resolvent)[:, 0, 0]
    base = (C_R @ resolvent @ B_R)[:, 0, 0]
    sensitivity = 1 / (1 + base * c3 * plant)

    flow = expm(A_R * PI / w)
    per_state = ((eye + flow) @ np.linalg.solve(A_RHO @ flow + eye, A_RHO - eye))[0, 0]
    control = release * c3 * sensitivity
    gamma = 1 / (1 + per_state * 2 * w / PI * np.sum((state * control * plant)[1:].real))
    train = 2j * w / PI * gamma * per_state * state[0].imag
    first = sensitivity[0] / (1 + control[0] * plant[0] * train)

    u = control * train * abs(first) * np.exp(1j * n * np.angle(first))
    u[0] += base[0] * c3[0] * sensitivity[0]
    y = u * plant
    return (n == 1) - y, y, u


def closed_loop():
    """The balanced A, B and error row of the loop, whose first state resets."""
    (a3, b3, c3, _), (ap, bp, cp, _) = tf2ss(*C3), tf2ss(*PLANT)
    a = np.block([
        [A_R, np.zeros((1, len(a3))), -B_R @ cp],
        [b3 @ C_R, a3, np.zeros((len(a3), len(ap)))],
        [np.zeros((len(ap), 1)), bp @ c3, ap],
    ])
    a, scales = matrix_balance(a, permute=False)
    scales = np.diag(scales)
    return a, np.eye(len(a))[0] / scales, np.concatenate([np.zeros(1 + len(a3)), -cp[0]]) * scales


def simulate(hertz, method):
    """Integrates from rest, reset by reset, until the resets repeat to 1e-8 rad. Returns S_1."""
    a, b, c = closed_loop()
    w = 2 * PI * hertz
    size = np.max(np.abs(np.linalg.solve(1j * w * np.eye(len(a)) - a, b)))
    options = {"method": method, "rtol": 1e-10, "atol": 1e-12 * size}
    if method == "LSODA":
        options["jac"] = lambda t, x: a

    def rate(t, x):
        return a @ x + b * np.sin(w * t)

    def error(t, x):
        return np.sin(w * t) + c @ x

    error.terminal, error.direction = True, -1

    def to_next_reset(t, x, **extra):
        piece = solve_ivp(rate, (t, t + 2 / hertz), x, events=error, **options, **extra)
        error.direction *= -1
        return piece, piece.t[-1], np.concatenate([[0], piece.y[1:, -1]])

    t, x, phases = 0.0, np.zeros(len(a)), []
    while len(phases) < 3 or np.max(np.abs(np.diff(phases[-3:]) - PI)) > 1e-8:
        _, t, x = to_next_reset(t, x)
        phases.append(w * t)

    nodes, weights = np.polynomial.legendre.leggauss(200)
    first = 0
    for _ in range(2):
        piece, end, x = to_next_reset(t, x, dense_output=True)
        times = t + (end - t) * (nodes + 1) / 2
        first += 1j * hertz * (end - t) * np.sum(weights * error(times, piece.sol(times)) * np.exp(-1j * w * times))
        t = end
    return first


def timed(work, repeats):
    """The best time of some runs, and their answer."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def pair(value):
    return [value.real, value.imag]


def main():
    seconds, sweep = timed(lambda: [zhang(hertz, 100) for hertz in np.geomspace(1, 1000, 1000)], 20)
    results = {"zhang": {"seconds": seconds, "answer": [pair(h) for e, _, _ in sweep for h in e[:2]]}}
    for hertz in (10, 100, 1000):
        runs = [timed(lambda: simulate(hertz, method), 3) for method in ("LSODA", "DOP853")]
        seconds, first = min(runs, key=lambda run: run[0])
        results[f"simulate {hertz}"] = {"seconds": seconds, "answer": [pair(first)]}
    print(json.dumps(results))


if __name__ == "__main__":
    main()
