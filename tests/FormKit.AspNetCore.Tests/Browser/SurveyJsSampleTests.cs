using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

/// <summary>Runs the sample as its own process, with SurveyJS's real front end.</summary>
internal sealed class SurveyJsSampleTests : BrowserTests
{
    private static readonly NodeFolder Sample = new("surveyjs-sample");

    [Test]
    public async Task SurveyJS_uploads_a_file_shows_an_error_from_the_server_and_posts_the_answers()
    {
        await Sample.RequireAsync();
        DirectoryInfo data = Directory.CreateTempSubdirectory("formkit-sample-");
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "SurveyJsFrontEnd.dll"),
            "--urls=http://127.0.0.1:0",
            $"--contentRoot={Sample.Path}",
            $"--FORMKIT_API_KEY={WebHost.Key}",
        ];
        using Process sample = Process.Start(new ProcessStartInfo(Programs.Dotnet, arguments)
        {
            WorkingDirectory = data.FullName,
            RedirectStandardOutput = true,
        })!;
        try
        {
            string url = await ReadAddressAsync(sample);
            await EnterAsync(await OpenAsync(url));
            await AssertStoredAsync(url);
        }
        finally
        {
            sample.Kill();
            await sample.WaitForExitAsync();
            data.Delete(recursive: true);
        }
    }

    private static async Task<string> ReadAddressAsync(Process sample)
    {
        while (await sample.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith("The form in SurveyJS", StringComparison.Ordinal))
            {
                return line.Split(' ')[^1];
            }
        }

        throw new InvalidOperationException("The sample ended before it printed its address.");
    }

    private static async Task EnterAsync(IPage page)
    {
        ILocator card = page.GetByRole(AriaRole.Textbox, new() { Name = "Membership card" });
        await page.GetByRole(AriaRole.Textbox, new() { Name = "Name" }).FillAsync("Ann");
        await card.FillAsync("B-999");
        await PressAsync(page, "Next");
        await page.GetByText("Other (describe)").ClickAsync();
        await page.Locator("textarea").FillAsync("Raft");
        IFileChooser chooser = await page.RunAndWaitForFileChooserAsync(
            () => page.GetByText("Select File").Last.ClickAsync());
        await chooser.SetFilesAsync(Photo);
        await SeeAsync(page, Photo.Name);
        await PressAsync(page, "Complete");

        await SeeAsync(page, "Membership card (1): No member has this card.");
        await Expect(card).ToBeVisibleAsync();
        await card.FillAsync("A-100");
        await card.BlurAsync();
        await PressAsync(page, "Next");
        await PressAsync(page, "Complete");
        await SeeAsync(page, "Thank you for completing the survey");
    }

    private static async Task AssertStoredAsync(string url)
    {
        using var client = new HttpClient { DefaultRequestHeaders = { { "X-API-KEY", WebHost.Key } } };
        JsonNode? listed = await client.GetFromJsonAsync<JsonNode>($"{url}formkit/admin/api/submissions");
        JsonObject answers = listed!["data"]!.AsArray().Single()!["answers"]!.AsObject();

        Assert.That((int?)answers["photo"]![0]!["content"]!["size"], Is.EqualTo(Png.Length));
        answers.Remove("photo");
        Assert.That(
            answers.ToJsonString(),
            Is.EqualTo(Quoted("{'crew':[{'name':'Ann','card':'A-100'}],'boat':'other','boat-Comment':'Raft'}")));
    }
}
