namespace Hosidf.Engine;

/// <summary>The settling time and the overshoot of a response, from its error at one time after another.</summary>
/// <param name="band">The error within which the response has settled.</param>
/// <param name="height">The height of the step, of which the overshoot is a share.</param>
internal struct Settling(double band, double height)
{
    private double since = double.NegativeInfinity;
    private bool isOutside;
    private double beyond;

    /// <summary>How far the response went past its target, over the height; 0 if it never did.</summary>
    public readonly double Overshoot => beyond / Math.Abs(height);

    /// <summary>Takes the target less the response, at the next time.</summary>
    public void Add(double time, double error)
    {
        since = isOutside ? time : since;
        isOutside = !(Math.Abs(error) <= band);
        var past = height < 0 ? error : -error;
        beyond = past > beyond ? past : beyond;
    }

    /// <summary>
    /// From a time to the first from which the error stays in the band: 0 if that is earlier, and null if the last
    /// error is outside.
    /// </summary>
    public readonly double? After(double time) => isOutside ? null : Math.Max(0, since - time);
}
