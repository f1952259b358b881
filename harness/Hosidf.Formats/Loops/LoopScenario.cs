using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.Formats.Loops;

/// <summary>Reads the files that scenarios name. Each method throws an InputException for a wrong file.</summary>
public interface IScenarioFiles
{
    /// <summary>A channel, with a value for each sample of a clock.</summary>
    double[] Recording(string path, string? channel, double rateHz);

    /// <summary>A one-sided power spectral density over Hz.</summary>
    (double[] Hertz, double[] Densities) Spectrum(string path, string? channel);
}

/// <summary>One scenario of a loop file for one of its cases, as the engine takes it.</summary>
/// <param name="Case">0 for the loop as it is written, and from 1 on the entries of <c>cases</c>.</param>
public sealed record LoopScenario(string Name, int Case, ResetLoop Loop, Hardware Hardware, Scenario Scenario)
{
    /// <summary>The scenarios, or the one of this name, each for every case.</summary>
    /// <exception cref="LoopException">The loop has none or no clock, or a scenario is wrong.</exception>
    public static LoopScenario[] Of(LoadedLoop loaded, string? name, IScenarioFiles files, bool withCases = true)
    {
        var (source, all) = (loaded.Document.Source, loaded.Document.Scenarios);
        ScenarioText[] chosen = [.. all.Where(text => (name ?? text.Name) == text.Name)];
        if (chosen is [])
        {
            throw all is []
                ? source.Error(
                    "scenarios",
                    "The loop has no scenario.",
                    "Add a section such as [scenarios.step], with reference = { step = 1e-6 } and seconds = 0.1.")
                : source.Error(
                    "scenarios",
                    $"None is called {Spelling.Quote(name!)}. They are {string.Join(", ", all.Select(x => x.Name))}.");
        }

        if (loaded.Loop.Sampling is null)
        {
            throw source.Error(
                "scenarios",
                "A scenario runs on the controller's clock, and the loop has no sample rate.",
                "Add a section [sampling] with a line such as rate_hz = 10000.");
        }

        var cases = withCases ? LoopCase.AllOf(loaded) : [new(loaded.Loop, loaded)];
        return
        [
            .. chosen.SelectMany(text => cases.Select((one, index) => new LoopScenario(
                text.Name, index, one.Loop, one.Controlled.Hardware, Evaluate(text, one.Controlled, files)))),
        ];
    }

    private static Scenario Evaluate(ScenarioText text, LoadedLoop loaded, IScenarioFiles files)
    {
        var (scope, key) = (loaded.Scope, $"scenarios.{text.Name}");
        double? Number(IReadOnlyDictionary<string, string> table, string path, string name) =>
            table.TryGetValue(name, out var given)
                ? scope.Source.At($"{path}.{name}", () => scope.Number(given)) : null;
        double Gain(string name) => Number(text.Feedforward, $"{key}.feedforward", name) ?? 0;
        Source[] Sources(string input) => text.Inputs.GetValueOrDefault(input) is not { } tables ? [] :
        [
            .. tables.Select((table, i) =>
            {
                var path = tables.Count == 1 ? $"{key}.{input}" : Invariant($"{key}.{input}[{i}]");
                return scope.Source.At(path, () => SourceOf(table, name => Number(table, path, name), loaded, files));
            }),
        ];

        var scenario = new Scenario
        {
            Reference = Sources("reference"),
            Disturbance = Sources("disturbance"),
            Noise = Sources("noise"),
            Feedforward = scope.Source.At($"{key}.feedforward", () => new Feedforward
            {
                Position = Gain("position"),
                Velocity = Gain("velocity"),
                Acceleration = Gain("acceleration"),
                Jerk = Gain("jerk"),
                Snap = Gain("snap"),
                LeadSeconds = Gain("lead"),
            }),
            Seconds = Number(text.Settings, key, "seconds"),
            Band = Number(text.Settings, key, "band"),
            WindowSeconds = Number(text.Settings, key, "window"),
            EndSeconds = Number(text.Settings, key, "end"),
        };
        return scope.Source.At(key, () =>
        {
            scenario.Require(loaded.Loop.Sampling!);
            return scenario;
        });
    }

    private static Source SourceOf(
        IReadOnlyDictionary<string, string> table, Func<string, double?> number, LoadedLoop loaded,
            IScenarioFiles files)
    {
        var (start, scale, channel) = (number("start") ?? 0, number("scale") ?? 1, table.GetValueOrDefault("channel"));
        var rate = loaded.Loop.Sampling!.Rate;
        if (table.TryGetValue("file", out var file))
        {
            var values = files.Recording(LoopFile.Beside(loaded.Source, file), channel, rate.Hertz);
            return new RecordedSource(values.Select(value => scale * value), rate) { StartSeconds = start };
        }

        if (table.TryGetValue("psd", out var psd))
        {
            var (hertz, densities) = files.Spectrum(LoopFile.Beside(loaded.Source, psd), channel);
            try
            {
                var tabulated = new TabulatedSource(hertz, densities.Select(density => scale * scale * density));
                new Scenario { Noise = [tabulated] }.Require(loaded.Loop.Sampling);
                return tabulated;
            }
            catch (ArgumentException error)
            {
                throw new ArgumentException($"{psd}: {error.Message}", error);
            }
        }

        return number("rms") is { } rms
                ? new ShapedSource(rms, table.TryGetValue("shape", out var shape) ? loaded.Model(shape) : null)
            : number("step") is { } height ? new StepSource(height) { StartSeconds = start }
            : number("hz") is { } frequency
                ? new SineSource(Frequency.FromHertz(frequency), number("amplitude") ?? throw Missing("amplitude"))
                {
                    StartSeconds = start,
                }
            : new MoveSource(number("distance") ?? throw Missing("distance"), Bounds(number)) { StartSeconds = start };
    }

    /// <summary>The bounds of a move, up to the highest that is given.</summary>
    private static double[] Bounds(Func<string, double?> number)
    {
        var highest = Math.Max(0, Array.FindLastIndex(ScenarioText.BoundKeys, key => number(key) is not null));
        return [.. ScenarioText.BoundKeys.Take(highest + 1).Select(key => number(key) ?? throw Missing(key))];
    }

    private static ArgumentException Missing(string key) => new($"The source needs its {key}.");
}
