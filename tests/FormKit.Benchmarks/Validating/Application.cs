using System.Text.Json.Serialization;

namespace FormKit.Benchmarks.Validating;

/// <summary>The 30 fields as a host would declare them for System.Text.Json.</summary>
internal sealed partial class Application
{
    public string? FirstName { get; set; }

    public string? LastName { get; set; }

    public string? Company { get; set; }

    public string? JobTitle { get; set; }

    public string? Street { get; set; }

    public string? City { get; set; }

    public string? Region { get; set; }

    public string? Country { get; set; }

    public string? Nickname { get; set; }

    public string? Motto { get; set; }

    public string? PostalCode { get; set; }

    public string? Phone { get; set; }

    public string? Handle { get; set; }

    public string? Badge { get; set; }

    public string? Email { get; set; }

    public string? BackupEmail { get; set; }

    public decimal? Age { get; set; }

    public decimal? Children { get; set; }

    public decimal? Rating { get; set; }

    public decimal? Income { get; set; }

    public decimal? Height { get; set; }

    public decimal? Weight { get; set; }

    public string? Plan { get; set; }

    public string? Contact { get; set; }

    public string? Housing { get; set; }

    public string? Work { get; set; }

    public string? Seats { get; set; }

    public string? BestTime { get; set; }

    public string? Landlord { get; set; }

    public string? Employer { get; set; }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(Application))]
    internal sealed partial class Context : JsonSerializerContext;
}
