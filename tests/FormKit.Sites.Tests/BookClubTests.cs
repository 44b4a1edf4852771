using FormKit.AspNetCore.Tests.Browser;
using FormKit.Projects;
using Microsoft.Playwright;

namespace FormKit.Sites.Tests;

/// <summary>The sample site, in Chromium.</summary>
internal sealed class BookClubTests : BrowserTests
{
    private static readonly string Sample = Path.Combine(AppContext.BaseDirectory, "BookClub");

    [Test]
    public async Task It_has_no_problems() =>
        Assert.That(await SiteCheck.RunAsync(ProjectFolder.Read(Sample)), Is.Empty);

    [Test]
    public async Task Members_sign_up_add_a_book_and_chat()
    {
        await using var club = new Club();
        Visitor client = await club.OpenAsync();
        string home = client.Client.BaseAddress!.ToString();
        IPage kim = await OpenAsync($"{home}books/new");
        await SeeAsync(kim, "Sign in first.");
        await SignUpAsync(kim, "Kim");

        await SeeAsync(kim, "The shelf is empty.");
        await SeeAsync(kim, "One more chapter.");
        string edition = await kim.InnerTextAsync("#edition");
        IPage ola = await OpenAsync(home);
        Assert.That(await ola.InnerTextAsync("#edition"), Is.EqualTo(edition));
        await Assertions.Expect(ola.GetByText("Sign out")).ToHaveCountAsync(0);

        await kim.GetByText("Add a book").ClickAsync();
        await kim.GetByLabel("Title").FillAsync("Rivers <b>");
        await kim.GetByLabel("Series").FillAsync("Waters");
        await PressAsync(kim, "Add");
        await SeeAsync(kim, "Say which part of the series it is.");
        await AuditAsync(kim, "book-club");
        await kim.GetByLabel("Part").FillAsync("2");
        await PressAsync(kim, "Add");
        await SeeAsync(kim, "Added by Kim on 4 March 2090.");
        await ola.ReloadAsync();
        await SeeAsync(ola, "Rivers <b>");
        Assert.That(await client.GetAsync("/books.json"), Is.EqualTo("""{ "titles": ["Rivers <b>"] }"""));

        await ola.GotoAsync($"{home}chat");
        await SeeAsync(ola, "Sign in to join.");
        await SignUpAsync(ola, "Ola");
        await ola.GotoAsync($"{home}chat");
        await ola.GetByLabel("Message").FillAsync("Which part?");
        await kim.GotoAsync($"{home}chat");
        await Assertions.Expect(kim.GetByLabel("Message")).ToBeEnabledAsync();
        await PressAsync(ola, "Send");
        await SeeAsync(kim, "Ola: Which part?");

        await PressAsync(kim, "Sign out");
        await kim.GetByText("Sign in").ClickAsync();
        await FillCredentialsAsync(kim, "Kim");
        await PressAsync(kim, "Sign in");
        await SeeAsync(kim, "You are signed in.");
        Assert.That(await club.SubjectsAsync(), Is.EquivalentTo(new[] { "Welcome, Kim", "Welcome, Ola" }));
    }

    private static async Task SignUpAsync(IPage page, string name)
    {
        await page.GetByText("Sign up").ClickAsync();
        await page.GetByLabel("Name").FillAsync(name);
        await FillCredentialsAsync(page, name);
        await PressAsync(page, "Sign up");
        await SeeAsync(page, $"Welcome, {name}.");
    }

    private static async Task FillCredentialsAsync(IPage page, string name)
    {
        await page.GetByLabel("Email").FillAsync($"{name}@example.com");
        await page.GetByLabel("Password").FillAsync("a long password");
    }

    private sealed class Club : SiteFixture
    {
        public Task<Visitor> OpenAsync()
        {
            foreach (string file in Directory.GetFiles(Sample, "*", SearchOption.AllDirectories))
            {
                Write(Path.GetRelativePath(Sample, file), File.ReadAllText(file));
            }

            return VisitAsync();
        }

        public async Task<IEnumerable<string?>> SubjectsAsync() => (await MailAsync()).Select(mail => mail.Subject);
    }
}
