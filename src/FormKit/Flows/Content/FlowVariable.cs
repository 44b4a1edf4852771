using System.Text.Json;
using FormKit.Validation;

namespace FormKit.Flows.Content;

/// <summary>One variable. Which properties count depends on its kind.</summary>
public sealed record FlowVariable : FlowPart
{
    /// <summary>Whether an external variable must have a value.</summary>
    public bool? Required { get; init; }

    /// <summary>An external variable's value where none is given.</summary>
    public JsonElement? Default { get; init; }

    /// <summary>A calculated variable's function, whose parameters name the answers that it reads.</summary>
    public string? Source { get; init; }

    /// <summary>A calculated variable's formula, in place of a function.</summary>
    public string? Formula { get; init; }

    /// <summary>Whether a calculated or an API variable is used but never stored or sent.</summary>
    public bool? Virtual { get; init; }

    /// <summary>An API variable's address. It is fetched once all its placeholders have values.</summary>
    public UrlTemplate? ApiUrl { get; init; }

    /// <summary>The path to the value in the service's reply, such as <c>results[0].name</c>.</summary>
    public string? ApiResultAccessor { get; init; }

    /// <summary>A function that turns what was fetched into the value.</summary>
    public string? MapperFn { get; init; }

    /// <summary>An API variable's request headers. A value of <c>env:NAME</c> is read from the environment.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>The time limit. The default is <see cref="FormValidationOptions.RuleTimeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What becomes of a throw or a time-out. The default is <see cref="RuleFailure.Error"/>.</summary>
    public RuleFailure? OnFailure { get; init; }

    /// <summary>The names of the validators that check the value.</summary>
    public IReadOnlyList<string>? Validators { get; init; }
}
