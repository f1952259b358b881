using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Views;

/// <summary>The stops of every slider, and the ranges that a tuning begins with.</summary>
/// <param name="GammaEntries">The entries of the γ field, each with a slider in <paramref name="Gamma"/>.</param>
/// <param name="Numbers">The sliders of the other fields that hold a number, by their keys.</param>
/// <param name="Frequencies">The stops for the waveform's frequency.</param>
/// <param name="Ranges">What a search can vary, with a range to begin with.</param>
internal sealed record SummarySliders(
    IReadOnlyDictionary<string, Slider> Parameters,
    IReadOnlyList<string> GammaEntries,
    IReadOnlyList<Slider?> Gamma,
    IReadOnlyDictionary<string, Slider> Numbers,
    IReadOnlyList<string> Frequencies,
    IReadOnlyDictionary<string, RangeText> Ranges)
{
    private const int FrequencyStops = 121;

    /// <summary>A search first looks from a third to three times a value.</summary>
    private const double Reach = 3;

    public static SummarySliders Of(LoadedLoop loaded)
    {
        var (document, numbers) = (loaded.Document, loaded.NumericParameters);
        var gamma = document.Reset?.Gamma ?? [];

        // A γ that is a parameter moves with that parameter's slider, which then has the range of γ.
        var gammaSliders = gamma.Select(Display.Read)
            .Select(value => double.IsNaN(value) ? null : Slider.ForGamma(value));
        var parameters = document.Parameters.Where(parameter => numbers.ContainsKey(parameter.Name)).ToDictionary(
            parameter => parameter.Name,
            parameter => gamma.Contains(parameter.Name)
                ? Slider.ForGamma(numbers[parameter.Name])
                : Slider.ForParameter(parameter.Expression, numbers[parameter.Name]));
        var fields = new Dictionary<string, string?>
        {
            ["crossover_hz"] = document.CrossoverHz,
            ["reset.higs.hz"] = document.Reset?.Higs?.Hz,
            ["reset.higs.gain"] = document.Reset?.Higs?.Gain,
            ["reset.cglp.hz"] = document.Reset?.Cglp?.Hz,
            ["reset.cglp.lead_deg"] = document.Reset?.Cglp?.LeadDeg,
            ["reset.cglp.corner_hz"] = document.Reset?.Cglp?.CornerHz,
        }.Where(field => Display.Read(field.Value ?? "") > 0).ToDictionary(field => field.Key, field => field.Value!);

        RangeText Range(string name, double value) => name == "gamma" || gamma.Contains(name) || value == 0
            ? new(name, "-0.5", loaded.Cglp is null ? "1" : "0.9")
            : value > 0 ? new(name, Display.Number(value / Reach, 2), Display.Number(value * Reach, 2))
            : new(name, Display.Number(value * Reach, 2), Display.Number(value / Reach, 2));
        RangeText[] ranges =
        [
            .. numbers.Select(number => Range(number.Key, number.Value)),
            .. gamma is [var only] && double.IsFinite(Display.Read(only)) ? [Range("gamma", 0)] : (RangeText[])[],
            .. fields.Where(field => field.Key is not ("reset.cglp.hz" or "reset.higs.hz" or "reset.higs.gain"))
                .Select(field => Range(field.Key.Split('.')[^1], Display.Read(field.Value))),
        ];
        return new(
            parameters,
            gamma,
            [.. gammaSliders],
            fields.ToDictionary(field => field.Key, field => SliderOf(field.Key, field.Value)),
            [.. loaded.Band.Grid(FrequencyStops).Select(stop => Display.Number(stop.Hertz))],
            ranges.DistinctBy(range => range.Name).ToDictionary(range => range.Name));
    }

    /// <summary>No CgLp leads by a right angle.</summary>
    private static Slider SliderOf(string key, string text)
    {
        var slider = Slider.ForParameter(text, Display.Read(text));
        return key == "reset.cglp.lead_deg"
            ? slider with { Stops = [.. slider.Stops.Where((stop, at) => at <= slider.At || Display.Read(stop) < 90)] }
            : slider;
    }
}
