using System.Text.Json.Serialization;
using FluentValidation;

namespace FormKit.Benchmarks.Validating;

/// <summary>The 20 questions of <c>booking.json</c> as a host would declare and check them by hand.</summary>
internal sealed partial class Booking
{
    public string? FirstName { get; set; }

    public string? LastName { get; set; }

    public string? NativeName { get; set; }

    public string? Birthplace { get; set; }

    public string? Email { get; set; }

    public DateOnly? Born { get; set; }

    public Address? Home { get; set; }

    public DateOnly? Arrival { get; set; }

    public DateOnly? Departure { get; set; }

    public string[]? Languages { get; set; }

    public string[]? Extras { get; set; }

    public string? Room { get; set; }

    public string? Travel { get; set; }

    public string? Plate { get; set; }

    public Guest[]? Guests { get; set; }

    public decimal? Rooms { get; set; }

    public decimal? Budget { get; set; }

    public string? Notes { get; set; }

    public bool? Newsletter { get; set; }

    public bool? Terms { get; set; }

    internal sealed class Address
    {
        [JsonPropertyName("address_1")]
        public string? Street { get; set; }

        public string? City { get; set; }

        [JsonPropertyName("postal_code")]
        public string? PostalCode { get; set; }

        public string? Country { get; set; }
    }

    internal sealed class Guest
    {
        public string? Name { get; set; }

        public decimal? Age { get; set; }

        public string? Meal { get; set; }
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(Booking))]
    internal sealed partial class BookingJson : JsonSerializerContext;

    internal sealed class Rules : AbstractValidator<Booking>
    {
        public Rules()
        {
            RuleLevelCascadeMode = CascadeMode.Stop;
            RuleFor(one => one.FirstName).NotEmpty().Length(2, 40);
            RuleFor(one => one.LastName).NotEmpty().Length(2, 40);
            RuleFor(one => one.NativeName).Length(2, 40);
            RuleFor(one => one.Birthplace).NotEmpty().Length(2, 40);
            RuleFor(one => one.Email).NotEmpty().EmailAddress();
            RuleFor(one => one.Born).NotNull().Must(born => born <= Today.AddYears(-18));
            RuleFor(one => one.Home).NotNull().Must(home => !string.IsNullOrWhiteSpace(home!.Street)
                && !string.IsNullOrWhiteSpace(home.City) && !string.IsNullOrWhiteSpace(home.PostalCode));
            RuleFor(one => one.Arrival).NotNull().Must(arrival => arrival > Today);
            RuleFor(one => one.Departure).NotNull().GreaterThan(one => one.Arrival);
            RuleFor(one => one.Languages).NotEmpty().Must(SomeOf("cs", "de", "en", "es", "fr", "ja"));
            RuleFor(one => one.Extras).Must(SomeOf("bikes", "breakfast", "cot", "parking", "sauna"));
            RuleFor(one => one.Room).NotEmpty().Must(room => room is "single" or "double" or "family");
            RuleFor(one => one.Travel).NotEmpty().Must(travel => travel is "car" or "train" or "plane");
            RuleFor(one => one.Plate).NotEmpty().When(one => one.Travel == "car");
            RuleFor(one => one.Guests).NotEmpty().Must(guests => guests!.Length <= 6);
            RuleForEach(one => one.Guests).ChildRules(guest =>
            {
                guest.RuleFor(one => one.Name).NotEmpty().Length(2, 40);
                guest.RuleFor(one => one.Age).NotNull().InclusiveBetween(0, 120);
                guest.RuleFor(one => one.Meal).NotEmpty().Must(meal => meal is "meat" or "fish" or "vegan");
            });
            RuleFor(one => one.Rooms).NotNull().InclusiveBetween(1, 5);
            RuleFor(one => one.Budget).NotNull().LessThanOrEqualTo(500).WithSeverity(Severity.Warning)
                .WithMessage("is high");
            RuleFor(one => one.Notes).MaximumLength(500);
            RuleFor(one => one.Newsletter).NotNull();
            RuleFor(one => one.Terms).Equal(true);
        }

        private static DateOnly Today => DateOnly.FromDateTime(DateTime.UtcNow);

        private static Func<string[]?, bool> SomeOf(params string[] choices) => picks =>
        {
            for (int at = 0; at < picks?.Length; at++)
            {
                if (Array.IndexOf(choices, picks[at]) < 0 || Array.IndexOf(picks, picks[at]) < at)
                {
                    return false;
                }
            }

            return true;
        };
    }
}
