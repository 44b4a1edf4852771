using System.Text;

namespace FormKit.AspNetCore.Tests;

internal sealed class EncodingTests
{
    private const string Json = "application/json";
    private const string Form = "application/x-www-form-urlencoded";

    [TestCase("POST api/flows/f/submissions", Json, "{'answers':{'name':'M\u00FCller'}}")]
    [TestCase("POST api/flows/repair/submissions", Json, "{'answers':{'name':'M\u00FCller'}}")]
    [TestCase("POST api/flows/f/sessions", Json, "{'variables':{'utm':'M\u00FCller'}}")]
    [TestCase("POST api/flows/f/submissions", Form, "name=M%FCller")]
    [TestCase("POST api/flows/f/submissions", Form, "name=a&%FC=b")]
    [TestCase("POST forms/f", Form, "name=M%FCller")]
    [TestCase("GET forms/f?utm=M%FCller", Form, "")]
    public async Task Text_that_is_not_utf8_gets_400(string route, string type, string latin1)
    {
        await using WebHost host = await StartAsync();
        var body = new ByteArrayContent(Encoding.Latin1.GetBytes(Quoted(latin1)));
        body.Headers.ContentType = new(type);
        Reply reply = await host.SendAsync(route, body);

        Assert.That(reply.Status, Is.EqualTo(400));
        Assert.That(reply["message"], Does.Contain("UTF-8"));
    }

    [Test]
    public async Task A_percent_sign_that_is_meant_stays()
    {
        await using WebHost host = await StartAsync();
        Reply reply = await host.SendAsync(
            "POST api/flows/f/submissions",
            new StringContent("name=M%C3%BCller+%25FC+100%", Encoding.UTF8, Form));

        Assert.That(reply["answers.name"], Is.EqualTo("Müller %FC 100%"));
        Assert.That((await host.SendAsync("GET forms/f?utm=%25FC&other=%FC")).Status, Is.EqualTo(200));
    }

    private static Task<WebHost> StartAsync() =>
        FormPosts.StartAsync(OneStep(Ask("text", "name"), "'variables':{'external':{'utm':{}}}"));
}
