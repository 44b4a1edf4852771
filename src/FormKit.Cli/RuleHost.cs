using System.CommandLine;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace FormKit.Cli;

/// <summary>
/// The services that flows are compiled with where there is no store: scripts, HTTP, and a log of failed rules.
/// </summary>
internal sealed class RuleHost : IAsyncDisposable
{
    private readonly ServiceProvider _provider;

    public RuleHost(Terminal terminal, IEnumerable<string> allowedHosts)
    {
        var services = new ServiceCollection();
        services.AddLogging(log => log.AddProvider(new TerminalLog(terminal.Error)).SetMinimumLevel(LogLevel.Warning));
        services.AddFormKit().AddScripting().AddSurveyJs().AddHttp(http => http.Allow(allowedHosts));
        _provider = services.BuildServiceProvider();
    }

    public FormValidationOptions Options => _provider.GetRequiredService<IOptions<FormValidationOptions>>().Value;

    public static Option<string[]> AllowHostOption() =>
        new("--allow-host")
        {
            HelpName = "HOST",
            Description = "Admits a private or plain-HTTP target. Repeat it for more.",
        };

    public static Option<string> ValidatorsOption() => new("--validators")
    {
        HelpName = "DIR",
        Description = "The folder of the validators that the flow names, if the flow is not in a project.",
    };

    public ValueTask DisposeAsync() => _provider.DisposeAsync();
}
