namespace Hosidf.App.Tests.Browser;

/// <summary>A test that is skipped without a browser, unless HOSIDF_REQUIRE_TOOLS is 1.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable("HOSIDF_REQUIRE_TOOLS") == "1" || Chromium.Executable is not null
            ? null
            : Chromium.Missing;
}
