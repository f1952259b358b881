namespace Hosidf.Engine;

/// <summary>
/// When the states of an element jump, and to what. Everything that runs a controller sample by sample asks its law,
/// and exported code is written by it.
/// </summary>
internal abstract class JumpLaw
{
    /// <summary>The states that can jump, by their place in the element.</summary>
    public abstract int[] States { get; }

    /// <summary>Whether every sample has a jump, of which only some count as resets.</summary>
    public virtual bool JumpsAtEverySample => false;

    /// <summary>The fewest samples from one reset to the next.</summary>
    public virtual long Dwell => 0;

    /// <summary>The law for a large signal, whose response scales with its input: without a dead band.</summary>
    public virtual JumpLaw Homogeneous => this;

    /// <summary>The value of one of <see cref="States"/> after a jump.</summary>
    /// <param name="index">Its place in <see cref="States"/>.</param>
    /// <param name="before">Its value before the jump.</param>
    /// <param name="trigger">The trigger at that sample.</param>
    public abstract double After(int index, double before, double trigger);

    /// <summary>The test for a jump, with the memory that it has at rest.</summary>
    public abstract JumpCondition Start();

    /// <summary>Writes the test and the jump of one sample as code.</summary>
    public abstract void Write(ILawCode code);

    /// <summary>
    /// Makes the jump in the element's state, and gives the change of each state where that is wanted.
    /// </summary>
    public void Apply(Span<double> state, double trigger, Span<double> changes = default)
    {
        for (var j = 0; j < States.Length; j++)
        {
            var before = state[States[j]];
            state[States[j]] = After(j, before, trigger);
            if (!changes.IsEmpty)
            {
                changes[j] = state[States[j]] - before;
            }
        }
    }
}

/// <summary>Tells at which samples of one run the states jump.</summary>
internal abstract class JumpCondition
{
    /// <summary>
    /// A trigger of this sign changes nothing, so a solver may pass over it. It is 0 while every sample counts.
    /// </summary>
    public double QuietSign { get; protected set; }

    /// <summary>Takes the trigger of the next sample that counts, and tells whether the states jump there.</summary>
    public abstract bool Fires(long sample, double trigger);

    /// <summary>Takes each jump, with the first state before it, and tells whether it counts as a reset.</summary>
    public virtual bool IsReset(double before, double trigger) => true;
}

/// <summary>The statements that a law is written in. Their expressions are the same in every language.</summary>
internal interface ILawCode
{
    string Trigger { get; }

    /// <summary>A state of the element.</summary>
    string State(int index);

    /// <summary>Declares a number that is kept between samples, and is zero at rest.</summary>
    string Memory(string name);

    string Number(double value);

    string Product(double weight, string value);

    void Heading(string text);

    void Assign(string target, string value);

    void If(string condition, params IEnumerable<(string Target, string Value)> assignments);
}
