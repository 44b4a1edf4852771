using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

internal sealed class HostMiddlewareTests
{
    private static readonly string Flow = Steps($"{Step(Ask("text", "größe"))},{Step(Ask("image", "photo"))}");

    [Test]
    public async Task Pages_the_API_and_signing_in_work_after_middleware_has_read_the_form([Values] bool buffers)
    {
        await using WebHost host = await StartReadingAsync(buffers);
        Reply second = await PassAsync(host, await host.SendAsync("GET forms/f"), "größe=a&b \"ü\"");
        await PostFileAsync(host, second, Png, "Zoë 1.png");
        Assert.That(await host.OnlyAnswersAsync(), Does.Match("'größe':'a&b .*ü.*'name':'Zoë 1.png'.*'size':16"));

        Reply api = await host.SendAsync(
            "POST api/flows/f/submissions", WebHost.Multipart("photo", Png, "a.png", "größe=L"));
        Reply signIn = await host.SendAsync("POST admin/sign-in", new FormUrlEncodedContent([new("key", WebHost.Key)]));
        Assert.That((api.Status, api["answers.größe"], signIn.Status), Is.EqualTo((201, "L", 303)));
    }

    [Test]
    public async Task The_limit_on_a_file_holds_after_middleware_has_read_the_form()
    {
        await using WebHost host = await StartReadingAsync(buffers: false);
        Reply second = await PassAsync(host, await host.SendAsync("GET forms/f"), "größe=L");

        Assert.That((await PostFileAsync(host, second, new byte[3000], "a.png")).Text, Does.Contain("2 KB at most"));
    }

    [Test]
    public async Task Showing_a_form_logs_no_warning_and_a_step_with_answers_is_never_cached()
    {
        using var warnings = new Warnings();
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddFlow("f", Flow).Services.AddLogging(log =>
            log.AddProvider(warnings).AddFilter<Warnings>("Microsoft.AspNetCore.Antiforgery", LogLevel.Warning)));
        Reply second = await PassAsync(host, await host.SendAsync("GET forms/f"), "größe=L");
        Reply first = await host.SendAsync("GET forms/f?fk-step=f.0");

        Assert.That(warnings.Seen, Is.Empty);
        Assert.That(first.Text, Does.Contain("value=\"L\""));
        Assert.That(new[] { first, second }.Select(page => page.Response.Headers.CacheControl!.NoStore), Is.All.True);
    }

    private static Task<WebHost> StartReadingAsync(bool buffers) => WebHost.StartAsync(
        kit => kit.AddFlow("f", Flow).AddWeb(web => web.Uploads.MaxFileBytes = 2048),
        app =>
        {
            app.Use(async (context, next) =>
            {
                if (buffers)
                {
                    context.Request.EnableBuffering();
                }

                if (context.Request.HasFormContentType)
                {
                    await context.Request.ReadFormAsync();
                }

                await next(context);
            });
            app.MapFormKit();
        });

    private sealed class Warnings : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Seen { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter) => Seen.Enqueue(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
