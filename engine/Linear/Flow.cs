using System.Numerics;
using System.Runtime.InteropServices;

namespace Hosidf.Engine;

/// <summary>
/// The free response C e^(At) x of a linear system, as panels. They start narrow and widen as the fast modes die, so
/// a stiff loop needs few. Their terms are linear in x and do not depend on the input, so each is tabulated once.
/// </summary>
internal sealed class Flow
{
    private const int MostPanels = 512;
    private const int Refinement = 32;

    private readonly double[][] outputs;
    private readonly Complex[] poles;

    /// <summary>e^(A't), which carries an output's row forwards in time.</summary>
    private readonly Exponential transposed;
    private readonly double[] edges = new double[MostPanels + 1];

    /// <summary>For each panel and output, the terms for each state. They are made when first needed.</summary>
    private readonly Panel.Series[]?[] tables;
    private Flow? finer;

    public Flow(Matrix a, double[][] outputs, Complex[] poles)
        : this(new Exponential(a), new Exponential(a.Transposed()), outputs, poles, firstWidth: 1e6)
    {
    }

    private Flow(
        Exponential exponential, Exponential transposed, double[][] outputs, Complex[] poles, double firstWidth)
    {
        (Exponential, this.transposed, this.outputs, this.poles) = (exponential, transposed, outputs, poles);
        tables = new Panel.Series[MostPanels * outputs.Length][];
        for (var k = 0; k < MostPanels; k++)
        {
            // The error of a panel grows with the 16th power of its width, and falls with the decay of the mode.
            var (start, width) = (edges[k], k == 0 ? firstWidth : edges[k]);
            foreach (var pole in poles)
            {
                var decay = Math.Exp(Math.Max(0, -pole.Real) * start / 20);
                width = Math.Min(width, Panel.Reach / pole.Magnitude * decay);
            }

            edges[k + 1] = start + width;
        }
    }

    public Exponential Exponential { get; }

    /// <summary>
    /// The time that the table covers. A longer response starts it again from the state at this time.
    /// </summary>
    public double Horizon => edges[^1];

    /// <summary>
    /// This flow, or one with a narrower first panel. A panel's rounding error is relative to its largest value, which
    /// would swamp a response that is followed for a small part of it.
    /// </summary>
    public Flow SuitedTo(double duration) => duration * Refinement >= edges[1]
        ? this
        : (finer ??= new Flow(Exponential, transposed, outputs, poles, edges[1] / Refinement)).SuitedTo(duration);

    /// <summary>Whether a response of this length takes few enough panels to trace.</summary>
    public bool CanTrace(double duration) => duration <= 400 * Horizon;

    /// <summary>The panels of an output plus a sinusoid, for at most <see cref="Horizon"/>.</summary>
    public Cursor Follow(int output, double[] state, Sinusoid sinusoid, double from, double to) =>
        new(this, output, state, sinusoid, from, to);

    /// <summary>
    /// Appends the panels of an output plus a sinusoid and any pulses, from the state at the first time.
    /// </summary>
    public void Trace(
        int output, double[] state, Sinusoid sinusoid, double from, double to, List<Panel> panels,
        PulseSum? pulses = null)
    {
        for (; from < to; from += Horizon)
        {
            var cursor = Follow(output, state, sinusoid, from, Math.Min(to, from + Horizon));
            while (cursor.MoveNext(out var panel))
            {
                if (pulses?.Count > 0)
                {
                    for (var start = panel.From; start < panel.To; start = panels[^1].To)
                    {
                        panels.Add(pulses.Over(panel, start));
                    }
                }
                else
                {
                    panels.Add(panel);
                }
            }

            state = from + Horizon < to ? Exponential.Apply(Horizon, state) : state;
        }
    }

    private Panel Response(int index, int output, double[] state)
    {
        ref var slot = ref tables[index * outputs.Length + output];
        if (Volatile.Read(ref slot) is not { } table)
        {
            Volatile.Write(ref slot, table = Tabulate(index, output));
        }

        var panel = new Panel(edges[index], edges[index + 1]);
        Matrix.Combine(MemoryMarshal.Cast<Panel.Series, double>(table.AsSpan()), state, panel.Terms);
        return panel;
    }

    private Panel.Series[] Tabulate(int index, int output)
    {
        var first = transposed.Apply(edges[index], outputs[output]);
        var table = new Panel.Series[first.Length];
        var times = Panel.NodesOf(0, edges[index + 1] - edges[index]);
        for (var node = 0; node < Panel.Size; node++)
        {
            var row = transposed.Apply(times[node], first);
            for (var state = 0; state < row.Length; state++)
            {
                table[state][node] = row[state];
            }
        }

        foreach (ref var values in table.AsSpan())
        {
            values = Panel.Through(0, 1, values).Terms;
        }

        return table;
    }

    /// <summary>Makes panels one at a time, so that a search for a zero pays only for those before it.</summary>
    internal struct Cursor(Flow flow, int output, double[] state, Sinusoid sinusoid, double from, double to)
    {
        private Panel response;
        private int next;
        private double elapsed;

        public bool MoveNext(out Panel panel)
        {
            var duration = Math.Min(to - from, flow.Horizon);
            if (elapsed >= duration)
            {
                panel = default;
                return false;
            }

            if (elapsed >= response.To)
            {
                response = flow.Response(next++, output, state);
            }

            var end = Math.Min(Math.Min(response.To, duration), elapsed + sinusoid.WidestPanel);
            panel = sinusoid.On(from + elapsed, end == duration ? to : from + end);
            if (elapsed == response.From && end == response.To)
            {
                Matrix.AddScaled(panel.Terms, 1, response.Terms);
            }
            else
            {
                var values = default(Panel.Series);
                response.AddTo(ref values, Panel.NodesOf(elapsed, end), 0, 1);
                panel.Add(values);
            }

            elapsed = end;
            return true;
        }
    }
}
