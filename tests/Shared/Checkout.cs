namespace Hosidf.Tests.Shared;

/// <summary>The repository that the tests were built from.</summary>
internal static class Checkout
{
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Verification.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the checkout.");
        }

        return Path.Combine(folder.FullName, relative);
    }
}
