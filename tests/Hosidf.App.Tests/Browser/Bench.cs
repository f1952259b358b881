using PuppeteerSharp;

namespace Hosidf.App.Tests.Browser;

/// <summary>One browser and one `hosidf serve` for all the browser tests, started when the first needs them.</summary>
[CollectionDefinition(nameof(Bench))]
public sealed class Bench : IAsyncLifetime, ICollectionFixture<Bench>
{
    private readonly Lazy<Task<IBrowser>> browser = new(() => Chromium.Launch(watchRequests: true));
    private readonly Lazy<ToolProcess> tool = new(() => new("serve", "--port", "0"));
    private Uri? address;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (tool.IsValueCreated)
        {
            tool.Value.Dispose();
        }

        if (browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await browser.Value).DisposeAsync();
        }
    }

    /// <summary>The page as a new user finds it, from the shared server or from another.</summary>
    internal async Task<AppPage> Open(Uri? other = null)
    {
        var page = await AppPage.Create(await browser.Value);
        await page.Visit(other ?? (address ??= await tool.Value.Address()));
        return page;
    }
}
