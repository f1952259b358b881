using Hosidf.Engine;

namespace Hosidf.Cli.Options;

/// <summary><c>--input</c>: where the sine enters the closed loop.</summary>
internal sealed class InputOption() : ChoiceOption<LoopInput>(
    "--input",
    "Where the input enters: reference, disturbance or noise.",
    [LoopInput.Reference, LoopInput.Disturbance, LoopInput.Noise],
    ResultNames.Of);
