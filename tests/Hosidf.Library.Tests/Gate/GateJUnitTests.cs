using System.Xml.Linq;
using Hosidf.Verification;
using static Hosidf.Library.Tests.GateSamples;

namespace Hosidf.Library.Tests;

public class GateJUnitTests
{
    private static XElement Xml(params CheckResult[] checks) => Xml(new GateResult(checks));

    private static XElement Xml(GateResult result) => XElement.Load(Written(GateJUnit.Write, result));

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
    public void Two_shards_give_one_check_different_names()
    {
        string? Name(int shard) => (string?)Xml(new GateOptions { Shard = shard, Shards = 2 }
            .ResultOf([Check("a", Verdict.Passed)])).Descendants("testcase").Single().Attribute("name");

        Assert.Equal(("exact (shard 1 of 2)", "exact (shard 2 of 2)"), (Name(1), Name(2)));
    }

    [Fact]
    public void A_case_has_its_time_and_a_class_name_without_a_dot()
    {
        var root = Xml(Check("stage.toml", Verdict.Passed), Check("b", Verdict.Passed));

        var first = root.Descendants("testcase").First();
        Assert.Equal(("stage_toml", 0.25), ((string?)first.Attribute("classname"), (double?)first.Attribute("time")));
        Assert.Equal(0.5, (double?)root.Attribute("time"));
    }

    [Fact]
    public void A_name_stays_text() => Assert.Equal(
        "<a & \"b\"> ]]>",
        (string?)Xml(Check("<a & \"b\">\u0001]]>", Verdict.Passed)).Element("testsuite")!.Attribute("name"));
}
