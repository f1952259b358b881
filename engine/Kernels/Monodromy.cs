namespace Hosidf.Engine;

/// <summary>
/// What one span of an orbit does to a small deviation from it, starting just before its first reset.
/// </summary>
/// <param name="Map">
/// The deviation of the states comes first. With a delay, the changes of the latest resets follow, newest first.
/// </param>
/// <param name="Effects">
/// Rows that give the change of the first reset: of each jump over its scale, and then of its phase.
/// </param>
internal sealed record Monodromy(Matrix Map, double[][] Effects)
{
    /// <summary>
    /// Earlier resets are forgotten once their corrections together pass on less than this part of a change. That moves
    /// a multiplier by about as little, and the states still carry the main part of their effect.
    /// </summary>
    private const double Forgettable = 1e-3;

    private const int MostRemembered = 48;

    public static Monodromy Of(Kernel kernel, Orbit orbit)
    {
        var resets = new LinearisedReset[orbit.Jumps.Length];
        var remembered = 0;
        for (var i = 0; i < resets.Length; i++)
        {
            resets[i] = LinearisedReset.Of(kernel, orbit, i);
            remembered = Math.Max(remembered, Math.Min(MostRemembered, resets[i].EarlierThatMatter(Forgettable)));
        }

        var (order, block) = (kernel.System.A.Size, kernel.ResetStates + 1);
        Matrix? map = null;
        double[][]? first = null;
        for (var i = 0; i < resets.Length; i++)
        {
            var effects = resets[i].Effects(remembered);
            var transition = orbit is { HalfPeriods: 1, Jumps.Length: 1 }
                ? kernel.HalfTurn
                : kernel.Flow.Exponential.At(orbit.Gap(i));
            var step = resets[i].Step(effects, transition);
            (map, first) = (map is null ? step : step * map, first ?? effects);
        }

        // The next span mirrors this one. Taken with the other sign as a whole, only a change of time is turned.
        for (var row = order + block - 1; orbit.IsSymmetric && row < map!.Size; row += block)
        {
            for (var column = 0; column < map.Size; column++)
            {
                map[row, column] *= -1;
            }
        }

        return new(map!, first!);
    }

    /// <summary>One reset of an orbit, with what is needed to tell how a deviation changes it.</summary>
    /// <remarks>
    /// The rates are the slopes of the reset states and of the trigger just before it. Each earlier reset whose
    /// correction still lasts has a matrix, from its changes to those signals.
    /// </remarks>
    private sealed record LinearisedReset(Kernel Kernel, Orbit Orbit, Jump Jump, double[] Rates, List<Matrix> Earlier)
    {
        private int States => Kernel.ResetStates;

        public static LinearisedReset Of(Kernel kernel, Orbit orbit, int index)
        {
            var (jump, r) = (orbit.Jumps[index], kernel.ResetStates);
            var before = kernel.Jumped([.. jump.StateAfter!], jump.Size, -1);
            var rates = new double[r + 1];
            for (var i = 0; i <= r; i++)
            {
                rates[i] = kernel.Forced[LoopSignal.State + i].Evaluate(jump.Time).Slope
                    + Matrix.Dot(kernel.System.SlopeRows[LoopSignal.State + i], before);
            }

            List<Matrix> earlier = [];
            var since = jump.Time - kernel.Model.CorrectionTime;
            for (var back = 1; orbit.Numbered(index - back) is var (time, size, sign) && time > since; back++)
            {
                var effect = new Matrix(r + 1);
                for (var entry = 0; entry < (r + 1) * r; entry++)
                {
                    var (i, j) = Math.DivRem(entry, r);
                    var (value, slope) = kernel.Model.Correction(LoopSignal.State + i, j).Evaluate(jump.Time - time);
                    rates[i] += sign * slope * size[j];
                    effect[i, j] = value * Scale(kernel, orbit, j);
                    effect[i, r] -= sign * slope * size[j] / kernel.Omega;
                }

                earlier.Add(effect);
            }

            return new(kernel, orbit, jump, rates, earlier);
        }

        public int EarlierThatMatter(double forgettable)
        {
            var (count, forgotten) = (Earlier.Count, 0.0);
            for (; count > 0; count--)
            {
                for (var entry = 0; entry < (States + 1) * (States + 1); entry++)
                {
                    var (i, j) = Math.DivRem(entry, States + 1);
                    var unit = i < States ? Scale(Kernel, Orbit, i) : Rates[i] / Kernel.Omega;
                    forgotten += Math.Abs(Earlier[count - 1][i, j] / unit);
                }

                if (forgotten > forgettable)
                {
                    break;
                }
            }

            return count;
        }

        /// <summary>
        /// The trigger's zero moves, and each jump changes with its state, which moves along in time.
        /// </summary>
        public double[][] Effects(int remembered)
        {
            var (order, block) = (Kernel.System.A.Size, States + 1);
            var rows = new double[block][];
            for (var i = States; i >= 0; i--)
            {
                var deviation = new double[order + remembered * block];
                Kernel.System.Rows[LoopSignal.State + i].CopyTo(deviation, 0);
                for (var entry = 0; entry < Math.Min(remembered, Earlier.Count) * block; entry++)
                {
                    deviation[order + entry] = Earlier[entry / block][i, entry % block];
                }

                if (i < States)
                {
                    Matrix.AddScaled(deviation, Rates[i] / Kernel.Omega, rows[States]);
                }

                var weight =
                    i < States ? Kernel.Element.Law.Gains[i] / Scale(Kernel, Orbit, i) : -Kernel.Omega / Rates[i];
                Matrix.AddScaled(rows[i] = new double[deviation.Length], weight, deviation);
            }

            return rows;
        }

        /// <summary>
        /// From just before this reset to just before the next. A jump that comes late has flowed less.
        /// </summary>
        public Matrix Step(double[][] effects, Matrix transition)
        {
            var (order, step) = (transition.Size, new Matrix(effects[0].Length));
            for (var column = 0; column < order; column++)
            {
                transition.Column(column).CopyTo(step.Column(column));
            }

            var flowed = Kernel.System.A.Apply(Kernel.Jumped(new double[order], Jump.Size));
            Span<double> carried = new double[step.Size];
            for (var i = 0; i <= States; i++)
            {
                transition.Apply(i < States ? Kernel.System.Jumps[i] : flowed, carried[..order]);
                step.AddOuter(i < States ? Scale(Kernel, Orbit, i) : -1 / Kernel.Omega, carried, effects[i]);
                if (step.Size > order)
                {
                    step.AddOuter(1, Matrix.UnitVector(step.Size, order + i), effects[i]);
                }
            }

            for (var row = order + effects.Length; row < step.Size; row++)
            {
                step[row, row - effects.Length] = 1;
            }

            return step;
        }

        private static double Scale(Kernel kernel, Orbit orbit, int state) =>
            kernel.JumpScale(state, orbit.Jumps[0].Size[state]);
    }
}
