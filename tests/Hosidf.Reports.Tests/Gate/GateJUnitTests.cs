using System.Xml.Linq;
using Hosidf.Verification;
using static Hosidf.Reports.Tests.GateSamples;

namespace Hosidf.Reports.Tests;

public class GateJUnitTests
{
    private static XElement Xml(params CheckResult[] checks) => XElement.Load(Written(GateJUnit.Write, checks));

    [Theory]
    [InlineData(Verdict.Failed, "failure", "failures")]
    [InlineData(Verdict.CouldNotRun, "error", "errors")]
    [InlineData(Verdict.DoesNotApply, "skipped", "skipped")]
    public void Each_verdict_has_its_element_and_its_count(Verdict verdict, string element, string count)
    {
        var root = Xml(Check("a", Verdict.Passed), Check("b", verdict));

        Assert.Equal("b", (string?)Assert.Single(root.Descendants(element)).Parent!.Attribute("classname"));
        Assert.Equal((2, 1), ((int?)root.Attribute("tests"), (int?)root.Attribute(count)));
    }

    [Fact]
    public void A_failure_holds_its_message_and_its_command() => Assert.Equal(
        "a at 5 Hz: wrong\n  run",
        Xml(Check("a", Verdict.Failed, Failure)).Descendants("failure").Single().Value);

    [Fact]
    public void A_run_that_checked_nothing_is_an_error() =>
        Assert.Equal(1, (int?)Xml(Check("a", Verdict.DoesNotApply)).Attribute("errors"));

    [Fact]
    public void A_name_stays_text() => Assert.Equal(
        "<a & \"b\"> ]]>",
        (string?)Xml(Check("<a & \"b\">\u0001]]>", Verdict.Passed)).Element("testsuite")!.Attribute("name"));
}
