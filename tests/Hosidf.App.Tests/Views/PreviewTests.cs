using Hosidf.App.Designs;
using Hosidf.App.Views;

namespace Hosidf.App.Tests.Views;

public sealed class PreviewTests : IDisposable
{
    private readonly Uploads uploads = new();

    public void Dispose() => uploads.Dispose();

    [Fact]
    public void A_clear_table_shows_its_head_and_what_was_found()
    {
        var preview = Preview.Of(
            uploads.Measured("f (Hz),gain (dB),phase (deg)\n1,20,-90\n10,0,-90\n100,-20,-90\n"), uploads);

        Assert.Equal(["20", "0", "-20"], preview.Columns[1].Values);
        Assert.Equal("gain (dB)", preview.Choices.Single(choice => choice.Option == "magnitude").Found);
        Assert.Equal((true, "Measured at 3 frequencies from 1 to 100 Hz."), (preview.IsReadable, preview.Finding));
    }

    [Fact]
    public void A_missing_unit_is_one_question_with_its_choices()
    {
        var fields = uploads.Measured("frequency,gain (dB),phase (deg)\n1,20,-90\n10,0,-90\n100,-20,-90\n");

        var preview = Preview.Of(fields, uploads);

        var asked = Assert.Single(preview.Choices, choice => choice.IsAsked);
        Assert.Equal(("frequency_unit", false), (asked.Option, preview.IsReadable));
        Assert.Contains("rad/s", asked.Values);
        Assert.DoesNotContain("=", preview.Finding);
        var answered = fields with { Options = new Dictionary<string, string> { [asked.Option] = "rad/s" } };
        Assert.EndsWith("from 0.1592 to 15.92 Hz.", Preview.Of(answered, uploads).Finding);
    }

    [Fact]
    public void A_readers_advice_names_a_choice_of_the_dialog_and_no_key()
    {
        var preview = Preview.Of(uploads.Measured("f (Hz),gain (um/V),phase (deg)\n1,20,-90\n10,2,-90\n"), uploads);

        Assert.EndsWith("give 'abs' as the magnitude unit here.", preview.Finding);
    }

    [Fact]
    public void Every_option_of_the_reader_has_a_choice() => Assert.Equal(
        Measurements.Responses.ResponseFile.OptionKeys.Order(),
        Preview.Of(uploads.Measured("no table"), uploads).Choices.Select(choice => choice.Option).Order());
}
