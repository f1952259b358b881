using System.Numerics;

namespace Hosidf.Engine;

/// <summary>The open loop's periodic response to a jump, in closed form, with delays as shifts.</summary>
internal sealed class FirstPass
{
    /// <summary>
    /// For each signal and each state that jumps. It ends at the first block that is no transfer function.
    /// </summary>
    private readonly List<Chain[]> chains;

    private readonly int elementOrder;

    private FirstPass(List<Chain[]> chains, int elementOrder) =>
        (this.chains, this.elementOrder) = (chains, elementOrder);

    public static FirstPass Of(ContinuousTime model) => TimeBase.Part(model, static model => Build(model.Loop));

    /// <summary>How many signals, from the first, have an accurate closed form at this frequency.</summary>
    public int SignalsAt(double omega) =>
        chains.TakeWhile(signal => signal[0].IsWellConditioned(omega, elementOrder)).Count();

    /// <summary>The response of a signal to a unit jump of a state that alternates every half period.</summary>
    public Curve Kernel(int signal, int state, double omega) => chains[signal][state].Kernel(omega);

    private static FirstPass Build(ResetLoop loop)
    {
        var element = loop.Reset;
        List<Chain[]> chains =
        [
            Array.ConvertAll(element.ResetStates, state => new Chain(
                new(element.Dynamics, Matrix.UnitVector(element.Order, state), element.Output, 0), element.Poles, 0)),
        ];
        foreach (var block in new[] { loop.C3, loop.Plant }.TakeWhile(block => block is TransferFunction))
        {
            chains.Add(Array.ConvertAll(chains[^1], chain => chain.Then(Chain.Of((TransferFunction)block))));
        }

        return new(chains, element.Order);
    }

    private sealed record Chain(StateSpace System, Complex[] Poles, double Delay)
    {
        private (Flow Flow, double[] Input)? balanced;

        public static Chain Of(TransferFunction block) => new(StateSpace.Of(block), block.Poles, block.DelaySeconds);

        public Chain Then(Chain next) => new(System.Then(next.System), [.. Poles, .. next.Poles], Delay + next.Delay);

        /// <summary>
        /// Not if a block grows much in half a period, or a pole nearly resonates with a harmonic. The element's poles
        /// come first. Its growth costs no digits, since its states do not depend on those behind it.
        /// </summary>
        public bool IsWellConditioned(double omega, int elementOrder) => Balanced().Flow.CanTrace(Math.PI / omega)
            && Poles.Select(pole => pole * Math.PI / omega).Index().All(turn =>
                turn.Item.Real < (turn.Index < elementOrder ? 300 : 10)
                && (1 + Complex.Exp(turn.Item)).Magnitude > 1e-7);

        public Curve Kernel(double omega)
        {
            var (halfPeriod, (coarse, input)) = (Math.PI / omega, Balanced());
            var flow = coarse.SuitedTo(halfPeriod);
            var state = new LinearSolver(flow.Exponential.At(halfPeriod).AddToDiagonal(1)).Solve(input);
            List<Panel> panels = [];
            flow.Trace(0, state, new Sinusoid(0, omega), Delay, Delay + halfPeriod, panels);
            return new Curve(panels, alternates: true);
        }

        private (Flow Flow, double[] Input) Balanced()
        {
            lock (Poles)
            {
                if (balanced is null)
                {
                    var a = System.A.Scaled(1);
                    var scales = Eigensystem.Balance(a);
                    var flow = new Flow(a, [[.. System.C.Zip(scales, (c, scale) => c * scale)]], Poles);
                    balanced = (flow, [.. System.B.Zip(scales, (b, scale) => b / scale)]);
                }

                return balanced.Value;
            }
        }
    }
}
