namespace Hosidf.Engine;

/// <summary>Traces the signals of an orbit over its span, from its first jump. A panel starts at each jump.</summary>
internal sealed class OrbitTracer(
    TimeModel model, Flow flow, BaseResponse forced, FitResidualSeries? residual, Orbit orbit)
{
    /// <summary>A delay's correction is left out from where it is below this part of the signal's amplitude.</summary>
    private const double Negligible = 1e-12;

    public Curve Trace(int signal)
    {
        var panels = Curve.NewPanels();
        var rest = residual?.Trace(orbit, signal);
        var pulses = model.HasDelay || rest is not null ? new PulseSum() : null;
        for (var i = 0; i < orbit.Jumps.Length; i++)
        {
            var (jump, end) = (orbit.Jumps[i], orbit.Numbered(i + 1).Time);
            pulses?.Clear();
            if (model.HasDelay)
            {
                AddCorrections(pulses!, signal, latest: i);
            }

            if (rest is not null)
            {
                pulses!.Add(rest, orbit.Jumps[0].Time, 1, 0);
            }

            flow.Trace(signal, jump.StateAfter!, forced[signal], jump.Time, end, panels, pulses);
        }

        return new Curve(panels, orbit.IsSymmetric);
    }

    /// <summary>Adds the corrections from one jump, and from those before it that still last.</summary>
    private void AddCorrections(PulseSum pulses, int signal, int latest)
    {
        var (now, negligible) = (orbit.Jumps[latest].Time, Negligible * forced.Phasors[signal].Magnitude);
        for (var state = 0; state < orbit.Jumps[0].Size.Length; state++)
        {
            var pulse = model.Correction(signal, state);
            for (var index = latest; orbit.Numbered(index) is var jump && now - jump.Time < pulse.End; index--)
            {
                pulses.Add(pulse, jump.Time, jump.Sign * jump.Size[state], negligible);
            }
        }
    }
}
