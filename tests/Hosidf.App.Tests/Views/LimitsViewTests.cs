using Hosidf.App.Designs;
using Hosidf.App.Views;

namespace Hosidf.App.Tests.Views;

public class LimitsViewTests
{
    [Fact]
    public void A_scenario_cannot_make_the_server_open_a_path()
    {
        var design = Samples.Design("""
            [blocks]
            plant = "100/s"
            [sampling]
            rate_hz = 1000
            [scenarios.hold]
            seconds = 1
            noise = { psd = "floor.csv" }
            """);
        var request = new DesignRequest { Design = design };

        var refusal = Assert.Throws<FieldException>(
            () => LimitsView.RequireNoFiles(Samples.Setup(request), [new() { Measure = "scenario" }]));

        Assert.Contains("only the command line", refusal.Message);
    }
}
