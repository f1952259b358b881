using Hosidf.Formats.Loops;

namespace Hosidf.Formats.Tests.Loops;

public class BundledLoopsTests
{
    [Fact]
    public void Each_one_loads_and_says_what_it_shows()
    {
        Assert.Contains("cglp-pid", BundledLoops.Names);
        Assert.All(BundledLoops.Names, name =>
        {
            var loaded = BundledLoops.Load(name);
            Assert.Equal(name, loaded.Id);
            Assert.NotNull(loaded.Document.Description);
            Assert.NotNull(loaded.Document.BandHz);
        });
    }

    [Fact]
    public void A_wrong_name_gets_the_nearest_one() => Assert.Contains(
        "Did you mean 'cglp-pid'?", Assert.Throws<LoopException>(() => BundledLoops.Load("cglp_pid")).Message);
}
