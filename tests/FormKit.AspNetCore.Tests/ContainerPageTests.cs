namespace FormKit.AspNetCore.Tests;

internal sealed class ContainerPageTests
{
    [TestCase("{'type':'section','label':'S','questions':[%]}", "")]
    [TestCase("{'type':'fieldset','label':'F','schemaKey':'f','questions':[{'type':'section','label':'S','questions':[%]}]}", "f.")]
    [TestCase("{'type':'list','label':'L','schemaKey':'l','questions':[{'type':'fieldset','label':'F','schemaKey':'f','questions':[%]}]}", "l[0].f.")]
    public async Task Passwords_and_virtual_answers_in_containers_are_neither_shown_again_nor_kept_with_what_was_typed(
        string container,
        string prefix)
    {
        string inside = string.Join(
            ',', Ask("password", "pin", "'virtual':true"), Ask("text", "code", "'virtual':true"), Ask("number", "age"));
        await using WebHost host = await FormPosts.StartAsync(Steps(string.Join(
            ',',
            Step(Ask("text", "first")),
            Step(container.Replace("%", inside, StringComparison.Ordinal)),
            Step(Ask("text", "last")))));
        string[] secrets = [$"{prefix}pin=secret-pin", $"{prefix}code=secret-code"];
        Reply page = await FormPosts.PassAsync(host, await host.SendAsync("GET forms/f"), "first=a");

        page = await FormPosts.PassAsync(host, page, [.. secrets, $"{prefix}age=twelve", "fk:action=back"]);
        Assert.That(await host.ReadDatabaseAsync(), Does.Contain("twelve").And.Not.Contain("secret-"));
        page = await FormPosts.PassAsync(host, page, "first=a");
        Assert.That(page.Text, Does.Contain("twelve").And.Not.Contain("secret-"));

        page = await FormPosts.PassAsync(host, page, [.. secrets, $"{prefix}age=12"]);
        page = await FormPosts.PassAsync(host, page, "fk:action=back");
        Assert.That(page.Text, Does.Contain("A password is never shown again").And.Not.Contain("secret-"));
        Assert.That(await host.ReadDatabaseAsync(), Does.Not.Contain("secret-"));
    }

    [TestCase("'optional':true", "f.box=false f.land=UK", "{'x':'a'}")]
    [TestCase("'optional':true", "f.n=1 f.box=false f.land=UK", "{'x':'a','f':{'n':1,'box':false,'land':'UK'}}")]
    [TestCase("'readOnly':true,'default':{'n':5}", "f.n=6 f.land=FR", "{'x':'a','f':{'n':5,'land':'UK'}}")]
    public async Task A_fieldset_that_is_untouched_or_read_only_does_not_hold_a_page_up(
        string settings, string typed, string kept)
    {
        string inside = string.Join(
            ',', Ask("number", "n"), Ask("checkbox", "box", "'optional':true"), Ask("text", "land", "'default':'UK'"));
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            $"{Ask("text", "x")},{Ask("fieldset", "f", $"{settings},'questions':[{inside}]")}"));

        await FormPosts.PassAsync(host, await host.SendAsync("GET forms/f"), ["x=a", .. typed.Split(' ')]);

        Assert.That(await host.OnlyAnswersAsync(), Is.EqualTo(kept));
    }

    [TestCase("1 / 3", "0.33")]
    [TestCase("2.675", "2.68")]
    [TestCase("19.9", "19.90")]
    public async Task A_computed_number_is_shown_with_its_decimals(string formula, string shown)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            $"{Ask("text", "x")},{Ask("computed", "sum", $"'formula':'{formula}','options':{{'decimals':2}}")}"));

        Assert.That((await host.SendAsync("GET forms/f")).Text, Does.Contain($">{shown}</output>"));
    }

    [Test]
    public async Task Positions_only_order_the_items_however_large_they_are()
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(
            Ask("list", "a", $"'questions':[{Ask("list", "b", $"'questions':[{Ask("time", "c")}]")}]")));

        await host.SendAsync("POST api/flows/f/submissions", new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["a[99999999999999999999].b[2000000000].c"] = "2:30 PM",
            ["a[99999999999999999999].b[10].c"] = "٠٩:٣٠",
            ["a[7].b[0].c"] = "9.05",
            ["a[7].b[1].c"] = "12:00:01 a.m.",
        }));

        Assert.That(
            await host.OnlyAnswersAsync(),
            Is.EqualTo("{'a':[{'b':[{'c':'09:05'},{'c':'00:00:01'}]},{'b':[{'c':'09:30'},{'c':'14:30'}]}]}"));
    }
}
