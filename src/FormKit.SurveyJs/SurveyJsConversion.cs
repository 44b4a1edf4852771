using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Validation;

namespace FormKit.SurveyJs;

/// <summary>A SurveyJS definition as flow content, for a team that goes on without SurveyJS.</summary>
public sealed record SurveyJsConversion
{
    /// <summary>The flow, without the definition; null where there are errors.</summary>
    public FlowContent? Content { get; init; }

    /// <summary>The errors and warnings, and then each property that could not be carried over.</summary>
    public required IReadOnlyList<Problem> Problems { get; init; }

    /// <summary>Converts a definition. It throws for no fault of the definition's.</summary>
    /// <param name="definition">The definition, as text or as a file's bytes.</param>
    /// <param name="options">The host's functions, and the types given to <c>AddSurveyJs</c>.</param>
    public static SurveyJsConversion From(FlowSource definition, FormValidationOptions? options = null)
    {
        options ??= new FormValidationOptions();
        (var problems, var notes) = (new ProblemList(), new ProblemList());
        JsonElement? json = definition.Read(problems);
        if (json is { } other && !DefinitionTranslator.IsSurveyJs(other))
        {
            problems.Error("", "This is no SurveyJS definition: it has neither 'pages' nor 'elements'.");
        }
        else if (json is { } survey)
        {
            json = (options.SurveyJs as SurveyJsReader ?? new()).Translate(survey, options.Rules, problems, notes);
        }

        Flow? flow = problems.ErrorCount == 0 ? Flow.Compile(json, options, null, problems) : null;
        return new SurveyJsConversion
        {
            Content = flow is null ? null : flow.Content with { SurveyJs = null },
            Problems = [.. problems.All, .. notes.All],
        };
    }
}
