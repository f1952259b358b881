using Hosidf.App.Designs;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Edits;

/// <summary>A design after an edit that the server has made.</summary>
/// <param name="Note">What the user should know of the edit, if anything.</param>
internal sealed record Edited(Design Design, string? Note = null);

/// <summary>What an edit can know of a design, which may have wrong fields.</summary>
internal static class Drafts
{
    /// <summary>Where new filters go while there is no loop to ask.</summary>
    private const double UsualCrossoverHz = 100;

    /// <summary>The loop, or null if a field is wrong.</summary>
    /// <exception cref="FieldException">The page has a measured response to send again first.</exception>
    public static LoadedLoop? TryEvaluate(this Design design, Uploads uploads)
    {
        try
        {
            return design.Evaluate(uploads);
        }
        catch (FieldException error) when (error.MissingUpload is null)
        {
            return null;
        }
    }

    /// <summary>The crossover that the design asks for or has, or else the middle of its band.</summary>
    public static double CrossoverHz(Design design, Uploads uploads) => design.TryEvaluate(uploads) is { } loaded
        ? design.Crossover.OrNull() is { } wanted ? loaded.Model(wanted).Gain
            : OpenLoop.Margins(loaded.Loop).PhaseMargin is { } nearest ? nearest.Frequency.Hertz
            : Math.Sqrt(loaded.Band.From.Hertz * loaded.Band.To.Hertz)
        : UsualCrossoverHz;
}
