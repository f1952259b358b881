using System.Numerics;
using Hosidf.App.Designs;
using Hosidf.App.Text;
using Hosidf.Engine;
using Hosidf.Formats.Loops;

namespace Hosidf.App.Edits;

/// <summary>Gives a block or the element another form, and fills that form's fields with the same system.</summary>
internal sealed record Conversion(Design Design, string Block, string Form)
{
    /// <summary>Two forms say the same if they agree this closely, which is well above what the digits lose.</summary>
    private const double Agreement = 1e-8;

    /// <summary>A new CgLp leads by up to so many degrees at the crossover.</summary>
    private const double FirstLead = 20;

    /// <summary>Its corner, as a share of the crossover.</summary>
    private const double FirstCorner = 0.5;

    /// <summary>It stays below this share of the most lead there is, so that its sliders have room.</summary>
    private const double FirstShareOfLead = 0.8;

    private static readonly BlockFields Unit = new() { Expression = "1" };

    private BlockFields Fields => Design.Block(Block);

    private bool IsElement => Block == Design.ResetKey;

    /// <summary>What the plant's panel has for its fit, so that the model on the screen is the one taken.</summary>
    public FitFields Fit { get; init; } = new();

    /// <exception cref="FieldException">The new form cannot hold the system, or would hide a mistake.</exception>
    public Edited Apply(Uploads uploads, CancellationToken cancellation)
    {
        var switched = Design.WithBlock(Block, Fields with { Form = Form });
        if (Form == BlockForm.Cglp)
        {
            return WithCglp(switched, uploads);
        }

        if (Form == BlockForm.Higs || Fields.Form == BlockForm.Higs)
        {
            return AcrossHigs(switched, uploads);
        }

        // The rest of the loop need not be right yet, and the crossover's gain is no part of C3's own fields.
        LoadedLoop? Alone(Design design) =>
            new Design { Parameters = design.Parameters, Gamma = design.Gamma, Cglp = design.Cglp }
                .WithBlock("plant", Unit)
                .WithBlock("cs", IsElement ? design.Block("cs") : Unit)
                .WithBlock(Block, design.Block(Block))
                .TryEvaluate(uploads);

        var hasNoFields = Form is BlockForm.Measured or BlockForm.None || Fields.Form == BlockForm.None;
        if (hasNoFields)
        {
            return new(switched);
        }

        var kept = Alone(switched);
        if (Alone(Design) is not { } old)
        {
            return kept is null || !Fields.HasText() || !switched.Block(Block).HasText()
                ? new(switched)
                : throw new FieldException(null, "Correct or empty this block first, or its older model comes back.");
        }

        // What the form held before is kept if it still says the same, since it may name parameters. Matrices also
        // say which states reset, which no other form can.
        var isKept = kept is not null && (IsSame(old, old.Loop, kept.Loop) || (Form == BlockForm.Matrices
            && old.Cglp is null && IsSame(old, old.Loop.WithoutResets(), kept.Loop.WithoutResets())));
        var edited = isKept ? new(switched) : IsElement ? OfElement(old) : OfBlock(old, uploads, cancellation);
        var isSame = !IsElement || old.Cglp is not null || Alone(edited.Design) is not { } now
            || IsSame(old, old.Loop, now.Loop);
        string[] Named(Design design) =>
        [
            .. Design.Parameters.Select(one => one.Name.Trim()).Where(name => design.Block(Block).Mentions(name)),
        ];
        return edited with
        {
            Note = !isSame ? "The dynamics are the same, but the new states make γ reset differently."
                : edited.Note is not null || isKept ? edited.Note
                : Named(Design).Except(Named(edited.Design)).ToArray() is [_, ..] fixedNow
                    ? $"This form holds numbers, so the block no longer follows {string.Join(", ", fixedNow)}."
                : switched.Block(Block).HasText() ? "What this form held before is replaced."
                : null,
        };
    }

    /// <summary>γ stays if a CgLp can take it. Empty fields get a lead at the crossover that this γ can give.</summary>
    private Edited WithCglp(Design switched, Uploads uploads)
    {
        var single = ListText.Split(Design.Gamma).Length == 1 ? Design.TryEvaluate(uploads)?.Loop.Reset.Gamma : null;
        var (gamma, text) = single is [< 1 and var kept, ..] ? (kept, Design.Gamma) : (0, "0");
        var hertz = Display.Round(Drafts.CrossoverHz(Design, uploads), 3);
        var corner = Display.Round(FirstCorner * hertz, 2);
        var most = Cglp.MostLeadDegrees(Frequency.FromHertz(hertz), Frequency.FromHertz(corner), gamma);
        var lead = Display.Number(Math.Min(FirstLead, FirstShareOfLead * most), 2);
        var fields =
            Design.Cglp != new CglpFields() ? Design.Cglp : new(Display.Number(hertz), lead, Display.Number(corner));
        var note = "The CgLp replaces the element"
            + (Design.After.OrNull() is null ? "" : $" and its filter {Design.After}")
            + (text == Design.Gamma ? "" : ", with γ = 0")
            + ", so the margins change. It has its own lead: if C3 has the old element’s, remove it.";
        return new(
            switched with { Cglp = fields, Gamma = text, After = "" }, Fields.Form == BlockForm.None ? null : note);
    }

    /// <summary>No other form holds a HIGS, so empty fields get an element with the same corner.</summary>
    private Edited AcrossHigs(Design switched, Uploads uploads)
    {
        var (hz, gain) = Design.Higs;
        return new(Form switch
        {
            BlockForm.Higs when hz.OrNull() is null => switched with
            {
                Higs = new(Display.Number(FirstCorner * Drafts.CrossoverHz(Design, uploads), 2)),
            },
            BlockForm.Expression when Fields.Expression.OrNull() is null => switched with
            {
                Reset = switched.Reset with { Expression = $"1/(s/(2*pi*({hz})) + 1/({gain}))" },
            },
            _ => switched,
        });
    }

    private Edited OfBlock(LoadedLoop old, Uploads uploads, CancellationToken cancellation)
    {
        if (SystemOf(old.Loop) is not MeasuredResponse data || Fields.Form != BlockForm.Measured)
        {
            return new(With(Fields.ToExpression(), SystemOf(old.Loop) as TransferFunction));
        }

        var sampled =
            new Design { Parameters = Design.Parameters, Sampling = Design.Sampling }.WithBlock("plant", Unit);
        var clock = Block == "plant" ? sampled.Evaluate(uploads).Loop.Sampling : null;
        var result = new BlockFit(data, clock, Block == "plant" ? Fit.ToOptions() : new())
            .Find(Fields.File, cancellation);
        var note = $"This is a fit of {Fields.File}, off by {Display.Number(100 * result.Fit.RmsError, 2)}% RMS.";
        string[] hold = Block == "plant" ? [BlockFit.OfHold(clock)] : [];
        return new(
            With(result.Expression, result.Fit.Model),
            string.Join(' ', [note, .. hold, .. result.Fit.Warnings.Take(1)]));
    }

    private Edited OfElement(LoadedLoop old)
    {
        if (old.Cglp is { } cglp)
        {
            return OfCglp(old, cglp);
        }

        var element = old.Loop.Reset;
        var (a, b, c) = (string.Join("; ", element.A.Select(List)), List(element.B), List(element.C));
        var d = Display.Exact(element.D);
        if (Form == BlockForm.Matrices)
        {
            return new(Design with { Reset = Fields with { Form = Form, A = a, B = b, C = c, D = d } });
        }

        if (Fields.Form != BlockForm.Matrices)
        {
            return new(With(Fields.ToExpression(), old.Model(Fields.ToExpression())));
        }

        var model = old.Model($"ss([{a}], [{b.Replace(',', ';')}], [{c}], {d})");
        return new(With(Ratio(model).ToExpression(), model));
    }

    /// <summary>The resetting lag with its feedthrough becomes the element, and the lead the filter after it.</summary>
    private Edited OfCglp(LoadedLoop old, Cglp cglp)
    {
        var (corner, rollOff) = (cglp.Corner.Hertz, cglp.RollOff.Hertz);
        var pole = Display.Exact(cglp.ResetCorner.RadiansPerSecond);
        var through = Display.Exact(corner / (rollOff - corner));
        var lag = $"1/(s/{pole} + 1) + {through}";
        var lead = $"{Display.Exact(1 - corner / rollOff)} * lead({Display.Exact(corner)}, {Display.Exact(rollOff)})";
        var design = Form == BlockForm.Matrices
            ? Design with { Reset = Fields with { Form = Form, A = $"-{pole}", B = pole, C = "1", D = through } }
            : With(lag, old.Model(lag));
        return new(design with { After = ExpressionText.Product(Design.After, lead) });
    }

    /// <param name="model">Null if the system is no ratio of polynomials.</param>
    private Design With(string expression, TransferFunction? model)
    {
        if (Form == BlockForm.Expression)
        {
            return Design.WithBlock(Block, Fields with { Form = Form, Expression = expression });
        }

        var ratio = model is { DelaySeconds: 0 }
            ? Ratio(model)
            : throw new FieldException(null, "Two polynomials cannot hold a delay or a measured part.");
        return Design.WithBlock(Block, Fields with { Form = Form, Num = ratio.Num, Den = ratio.Den });
    }

    private static BlockFields Ratio(TransferFunction model) => new()
    {
        Form = BlockForm.Coefficients,
        Num = List(Expanded(model.Numerator, model.Gain)),
        Den = List(Expanded(model.Denominator, 1)),
    };

    /// <summary>The product of polynomials, each with its highest power first.</summary>
    private static double[] Expanded(IReadOnlyList<IReadOnlyList<double>> factors, double gain) => factors.Aggregate(
        (double[])[gain],
        (product, factor) =>
        [
            .. Enumerable.Range(0, product.Length + factor.Count - 1)
                .Select(power => factor.Select((one, i) => one * product.ElementAtOrDefault(power - i)).Sum()),
        ]);

    private static string List(IEnumerable<double> values) => string.Join(", ", values.Select(Display.Exact));

    private bool IsSame(LoadedLoop old, ResetLoop one, ResetLoop other) => old.Band.Grid(7).All(frequency =>
    {
        Complex Response(ResetLoop loop) => !IsElement ? SystemOf(loop).ResponseAt(frequency)
            : OpenLoop.Solve(loop, frequency, 1) is { HasAnswer: true } found ? found.Element.Harmonic(1)
            : Complex.Zero;
        var (first, second) = (Response(one), Response(other));
        return (first - second).Magnitude <= Agreement * first.Magnitude;
    });

    private LinearSystem SystemOf(ResetLoop loop) => Block switch
    {
        "c1" => loop.C1,
        "c2" => loop.C2,
        "c3" => loop.C3,
        "c4" => loop.C4,
        "cs" => loop.Cs,
        _ => loop.Plant,
    };
}
