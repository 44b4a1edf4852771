using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Validation.Lookups;
using FormKit.Validation.Wording;

namespace FormKit.Http.Calls;

/// <summary>A declared call, with its address parsed.</summary>
internal sealed record NamedApiCall(string Name, ApiCall Call, Template Url)
{
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromMinutes(5);

    /// <exception cref="DefinitionException">The address or the time limit is wrong.</exception>
    public static NamedApiCall Compile(string name, ApiCall call)
    {
        var problems = new ProblemList();
        Template url = TemplateParser.Parse(call.Url, "Url", path => new ValuePath(path.Split('.'), slot: 0), problems);
        if (LookupRequest.ParseUrl(call.Url.Split("{{")[0]) is null)
        {
            problems.Error(
                "Url",
                "The address must start with https:// or http:// and a host, before any placeholder."
            );
        }

        if (call.Timeout <= TimeSpan.Zero || call.Timeout > LongestTimeout)
        {
            problems.Error("Timeout", "The time limit must be above zero and at most five minutes.");
        }

        problems.ThrowIfErrors($"The API call '{name}'");
        return new NamedApiCall(name, call, url);
    }
}
