using System.Text;
using System.Text.Json;
using FluentValidation.Results;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.Benchmarks.Validating;

/// <summary>
/// Twenty questions as real forms have them, from UTF-8 JSON to a verdict with one warning. FormKit also writes out the
/// answers that it keeps; for System.Text.Json and FluentValidation those are the object that was read.
/// </summary>
internal sealed class MixedComparison : Comparison
{
    private const int Calls = 20_000;

    public static readonly byte[] Answers = Encoding.UTF8.GetBytes("""
        {"firstName":"Zoë","lastName":"Nováková","nativeName":"見本 花子","birthplace":"Новгород",
        "email":"zoe@example.com","born":"1990-03-14",
        "home":{"address_1":"Hauptstraße 12","city":"München","postal_code":"80331","country":"DE"},
        "arrival":"2090-07-01","departure":"2090-07-08","languages":["cs","de","ja"],"extras":["breakfast","sauna"],
        "room":"family","travel":"car","plate":"M-AB 1234",
        "guests":[{"name":"Jiří","age":41,"meal":"fish"},{"name":"Ada","age":9,"meal":"vegan"},{"name":"Léa","age":6,"meal":"meat"}],
        "rooms":2,"budget":640.5,"notes":"We arrive late.\nA quiet room, please – danke schön!","newsletter":false,"terms":true}
        """.ReplaceLineEndings(""));

    public static string FlowPath => Path.Combine(AppContext.BaseDirectory, "Validating/booking.json");

    public override string Name => "validate-mixed";

    public override async Task<Measurement> RunAsync()
    {
        var flow = Flow.Parse(await File.ReadAllTextAsync(FlowPath));
        var rules = new Booking.Rules();
        ValidationResult Peer() =>
            rules.Validate(JsonSerializer.Deserialize(Answers, Booking.BookingJson.Default.Booking)!);

        if (await flow.ValidateAsync(Answers) is not { IsValid: true, Issues: [{ Field: "budget" }] }
            || Peer().Errors is not [{ PropertyName: "Budget" }])
        {
            throw new InvalidOperationException("The two sides do not find the same issues.");
        }

        return await new CallRace(issues: 1, Calls).RunAsync(OursAsync, () => new(Peer().Errors.Count));

        async ValueTask<int> OursAsync()
        {
            Verdict verdict = await flow.ValidateAsync(Answers);
            return verdict.Answers.Utf8Json.Length == Answers.Length ? verdict.Issues.Count : -1;
        }
    }
}
