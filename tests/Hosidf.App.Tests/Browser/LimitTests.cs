namespace Hosidf.App.Tests.Browser;

[Collection(nameof(Bench))]
public class LimitTests(Bench bench)
{
    [BrowserFact]
    public async Task A_limit_shows_its_worst_value_and_the_rival_can_be_pinned()
    {
        await using var app = await bench.Open();
        await app.Type("#points", "10");
        await app.View("tune");
        await app.Select("#tune-goal [name=measure]", "phaseMargin");
        await app.Click("#add-limit");
        Assert.Matches("^keptpeak e.*at most 2, and the loop has 1", await app.Text("#limit-verdicts"));

        await app.Click("[aria-label='Vary wi']");
        await app.Select("#tune-effort", "0.1");
        await app.Click("#tune-start");
        await app.Click("#pin-rival");

        Assert.Equal("Linear rival", await app.Value(".pin input"));
        Assert.Equal(0, await app.Count(".pin .readings > p"));
    }
}
