namespace Hosidf.App.Tests.Browser;

[Collection(nameof(Bench))]
public class KeptWorkTests(Bench bench)
{
    [BrowserFact]
    public async Task A_second_tab_shares_the_pins_and_keeps_the_first_ones_design()
    {
        await using var app = await bench.Open();
        await app.Type("#points", "10");
        var other = await app.Page.BrowserContext.NewPageAsync();
        await other.GoToAsync(app.Page.Url);
        await other.WaitForSelectorAsync("#gamma-text");
        await app.Page.BringToFrontAsync();

        await app.Type("#gamma-text", "0.31");
        await app.Click("#pin");
        await other.BringToFrontAsync();
        await other.WaitForSelectorAsync(".pin");
        await app.Page.CloseAsync();
        await other.ReloadAsync();
        await other.WaitForSelectorAsync(".pin");
        await other.ClickAsync("#load-menu summary");

        Assert.Contains("γ = 0.31", await other.EvaluateExpressionAsync<string>(
            "document.querySelector('.earlier').textContent"));
    }

    [BrowserFact]
    public async Task Named_work_and_pins_outlive_an_edit_and_a_double_click()
    {
        await using var app = await bench.Open();
        await app.Type("#points", "10");
        await app.Type("#gamma-text", "0.31");
        await app.Click("#pin");
        await app.Load("pid");
        await app.Click("#pin");
        await app.Click("#load-menu summary");
        await app.Type(".earlier input", "good");
        await app.Click("[data-loop=earlier]");

        await app.Click(".pin button:last-child");
        await app.Read<bool>(".pin button:last-child", "node.dispatchEvent(new MouseEvent('click', { detail: 2 }))");
        await app.Type("#gamma-text", "0.4");
        await app.Click("#load-menu summary");

        Assert.Equal((1, "good"), (await app.Count(".pin"), await app.Value(".earlier input")));
        Assert.Contains("γ = 0.31", await app.Text(".earlier"));
    }

    [BrowserFact]
    public async Task A_notice_ends_with_its_cause_and_a_unit_gets_a_hint()
    {
        await using var app = await bench.Open();
        await app.Type("#points", "10");
        await app.Page.EvaluateExpressionAsync("document.querySelector('[data-target=c]').click()");
        await app.Until("#notice", "Give the sampling rate");

        await app.Type("#rate", "100 Hz");

        Assert.Equal(1, await app.Count("#notice[hidden]"));
        Assert.Contains("Write the number alone", await app.Text("#sampling .problem"));
    }
}
