using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;
using static System.FormattableString;

namespace Hosidf.App.Views;

/// <summary>A design and the settings of its sweep, as they were typed.</summary>
internal record DesignRequest
{
    public required Design Design { get; init; }

    public string Points { get; init; } = "300";

    /// <summary>N_h.</summary>
    public string Harmonics { get; init; } = "100";

    /// <summary>Two frequencies in Hz that replace the design's band, to lay a pinned design over another.</summary>
    public IReadOnlyList<double>? Band { get; init; }
}

internal sealed record SummaryRequest : DesignRequest
{
    /// <summary>False while a slider moves, when its stops must stay as they are.</summary>
    public bool Sliders { get; init; }
}

/// <summary>A request that concerns one family of harmonics.</summary>
internal record ResponseRequest : DesignRequest
{
    /// <summary>Cr, L, S, T, CS or PS.</summary>
    public string Signal { get; init; } = "S";

    public string Method { get; init; } = "exact";

    public bool IsOpenLoop => Signal is "Cr" or "L";

    public bool IsExact => Sweep(1) is not ClosedRequest { Method: not ClosedLoopMethod.Exact };

    public LoopInput Input => Signal == "PS" ? LoopInput.Disturbance : LoopInput.Reference;

    /// <summary>Its place in <see cref="ResultTable.Signals"/>.</summary>
    public int SignalIndex => Signal switch
    {
        "Cr" or "S" or "PS" => 0,
        "L" or "T" => 1,
        "CS" => 2,
        _ => throw new FieldException(null, "There is no such signal."),
    };

    public SweepRequest Sweep(int harmonics) => IsOpenLoop
        ? new OpenRequest { Harmonics = harmonics }
        : new ClosedRequest { Method = ChosenMethod, Input = Input, Harmonics = harmonics };

    private ClosedLoopMethod ChosenMethod =>
        Array.FindAll(Enum.GetValues<ClosedLoopMethod>(), one => ResultNames.Of(one) == Method) is [var named]
            ? named
            : throw new FieldException(null, "There is no such method.");
}

internal sealed record CurvesRequest : ResponseRequest
{
    private const int MostOrders = 6;

    /// <summary>Without them, a plot shows the first order, and an export holds all.</summary>
    public string? Orders { get; init; }

    /// <summary>Whether to add the peak of the whole signal, which for S is the pseudo-sensitivity.</summary>
    public bool Peak { get; init; }

    /// <summary>The orders, rising.</summary>
    /// <exception cref="FieldException">They are no orders that so many harmonics reach.</exception>
    public int[] ChosenOrders(int harmonics)
    {
        var orders = ListText.Split(Orders ?? "1").Select(Display.Read).Distinct().Order().ToArray();
        var problem =
            orders.Length == 0 || !Array.TrueForAll(orders, order => order >= 1 && double.IsInteger(order))
                ? "Orders are whole numbers from 1, as in 1, 3, 5."
            : orders.Length > MostOrders ? Invariant($"A plot shows up to {MostOrders} orders. A MAT export has all.")
            : orders[^1] > 2 * harmonics - 1
                ? Invariant($"{harmonics} harmonics end at order {2 * harmonics - 1}. Raise their number under Sweep.")
            : null;
        return problem is null
            ? Array.ConvertAll(orders, order => (int)order)
            : throw new FieldException("orders", problem);
    }
}

internal sealed record WaveformRequest : ResponseRequest
{
    public required string Hz { get; init; }

    /// <summary>False for the prediction alone, which comes much sooner.</summary>
    public bool Simulate { get; init; }
}

internal sealed record StepRequest : DesignRequest
{
    /// <summary>reference or disturbance.</summary>
    public string Input { get; init; } = "reference";

    /// <summary>The signal: e, y or u.</summary>
    public string Key { get; init; } = "y";

    /// <summary>Empty for as long as the loop takes to settle.</summary>
    public string Milliseconds { get; init; } = "";
}

/// <summary>The settings of a measured plant's fit. Each may be empty.</summary>
internal sealed record PlantRequest : DesignRequest
{
    public string Order { get; init; } = "";

    public string FromHz { get; init; } = "";

    public string ToHz { get; init; } = "";
}

internal sealed record ControllerRequest : DesignRequest
{
    /// <summary>c, matlab or json.</summary>
    public required string Target { get; init; }
}

internal sealed record TuneRequest : DesignRequest
{
    /// <summary>The page's name for this search, by which it stops it.</summary>
    public required string Id { get; init; }

    /// <summary>A factor on the number of designs that are tried.</summary>
    public double Effort { get; init; } = 1;
}
