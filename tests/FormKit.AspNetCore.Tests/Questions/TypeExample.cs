using FormKit.Flows;

namespace FormKit.AspNetCore.Tests.Questions;

/// <summary>A question of one type, with the key <c>a</c> and the label <c>Q</c>.</summary>
/// <param name="Add">Adds it.</param>
/// <param name="Answer">An answer, as it is stored; null for a type that has none.</param>
/// <param name="Words">That answer as a person reads it; null where it is never shown.</param>
/// <param name="Jotform">That answer in a Jotform body, where that is not the same JSON.</param>
internal sealed record TypeExample(Action<StepBuilder> Add, string? Answer, string? Words, string? Jotform = null)
{
    private const string Link = "https://example.com/a.png";

    /// <summary>What follows <c>Q</c> in the label of its one line.</summary>
    public string LabelEnd { get; init; } = "";

    public static TypeExample Of(QuestionType type)
    {
        TypeExample Plain(string answer, string? words, string? jotform = null) =>
            new(step => step.Ask(type, "a", "Q"), answer, words, jotform);
        TypeExample Text(string text) => Plain($"'{text}'", text);
        TypeExample Picked(string answer, string words, string? jotform = null) => new(
            step => step.Ask(type, "a", "Q").Choice("b", "Bell").PictureChoice("l", Link, "Lock"), answer, words,
            jotform);

        return type switch
        {
            QuestionType.Text or QuestionType.TextArea => Text("007"),
            QuestionType.Password => new(step => step.Ask(type, "a", "Q").Optional(), "'sesame'", null),
            QuestionType.Email => Text("zoe@example.com"),
            QuestionType.Phone => Text("+47 22 00 00 00"),
            QuestionType.Url or QuestionType.Image or QuestionType.Signature => Text(Link),
            QuestionType.File => Plain($"'{Link}'", Link, $"['{Link}']"),
            QuestionType.Number => Plain("1.5", "1.5", "'1.5'"),
            QuestionType.Date => Plain("'2030-01-02'", "2 Jan 2030", "{'month':'01','day':'02','year':'2030'}"),
            QuestionType.DateTime => Plain("'2030-01-02T10:30:00Z'", "2 Jan 2030, 10:30 UTC"),
            QuestionType.Time => new(step => step.Time("a", "Q"), "'09:30'", "09:30"),
            QuestionType.Boolean or QuestionType.Confirm => Plain("true", "Yes", "'Yes'"),
            QuestionType.Select => new(
                step => step.Select("a", "Q").Choice("b", "Bell").ExclusiveChoice("none").Multiple().AllowOther(),
                "['b','A horn']",
                "Bell, Other: A horn"),
            QuestionType.SelectBoxes => Picked("{'b':false,'l':true}", "Lock", "['l']"),
            QuestionType.Ranking => new(
                step => step.Ranking("a", "Q", "b").Choice(2, "Lock"), "[2,'b']", "1. Lock, 2. b", "['2','b']"),
            QuestionType.Grid => new(step => step.Grid("Rows", ("a", "Q")).Choice("b", "Bell"), "'b'", "Bell"),
            QuestionType.Rating =>
                new(step => step.Rating("a", "Q", 0, 10).EndLabels("No", "Yes"), "7", "7 of 10", "'7'"),
            QuestionType.Slider => new(step => step.Slider("a", "Q", 0.5m, 9.5m), "2.5", "2.5", "'2.5'"),
            QuestionType.Address => Plain(
                "{'address_1':'1 Road','city':'Oslo','postal_code':'01'}",
                "1 Road, Oslo, 01",
                "{'addr_line1':'1 Road','addr_line2':'','city':'Oslo','state':'','postal':'01','country':''}"),
            QuestionType.Location => Plain(
                "{'type':'Point','coordinates':[10.7,59.9]}",
                "Latitude 59.9, longitude 10.7",
                "{'type':'Point','coordinates':['10.7','59.9']}"),
            QuestionType.Json => new(step => step.Json("a", "Q"), "{'x':[1]}", "{\"x\":[1]}", "{'x':['1']}"),
            QuestionType.Computed => new(step => step.Computed("a", "Q", "0.1 + 0.2"), "0.3", "0.3", "'0.3'"),
            QuestionType.Informational => new(step => step.Info("Q"), null, null),
            QuestionType.Divider => new(step => step.Divider(), null, null),
            QuestionType.Section => new(step => step.Section("Part", part => part.Text("a", "Q")), "'x'", "x"),
            QuestionType.Fieldset => new(step => step.Fieldset("a", "Q", Count), "{'n':2}", "2", "{'n':'2'}")
            {
                LabelEnd = ": N",
            },
            QuestionType.List => new(step => step.List("a", "Q", Count), "[{'n':2}]", "2", "[{'n':'2'}]")
            {
                LabelEnd = " 1: N",
            },

            // A repeating group is a page, so these are the questions of its items.
            QuestionType.Repeat => new(Count, "[{'n':2}]", "2", "[{'n':'2'}]") { LabelEnd = " 1: N" },
            _ => throw new ArgumentOutOfRangeException(nameof(type), $"Add an example of {type} here."),
        };
    }

    private static void Count(StepBuilder item) => item.Number("n", "N");
}
