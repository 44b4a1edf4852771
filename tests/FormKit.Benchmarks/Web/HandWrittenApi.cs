using System.Text.Json;
using System.Text.Json.Serialization;
using FluentValidation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Web;

/// <summary>
/// What a team would write by hand for a submit with an idempotency key, tuned: source-generated JSON, pooled contexts,
/// prepared statements, and one round trip, in which a unique index finds a repeat.
/// </summary>
internal static partial class HandWrittenApi
{
    public const string Path = "/signups";

    private static readonly Rules Validator = new();

    public static void Add(IServiceCollection services, string connectionString) => services
        .AddDbContextPool<Store>(options => options.EnableThreadSafetyChecks(false)
            .UseNpgsql($"{connectionString};Max Auto Prepare=10;No Reset On Close=true"));

    public static void Map(WebApplication app) => app.MapPost(Path, async (HttpContext context, Store store) =>
    {
        Signup answers = (await context.Request.ReadFromJsonAsync(Json.Default.Post))!.Answers;
        if (Validator.Validate(answers) is { IsValid: false } refused)
        {
            return Results.ValidationProblem(refused.ToDictionary());
        }

        var row = new Submission
        {
            Id = Guid.CreateVersion7(),
            Key = context.Request.Headers["Idempotency-Key"].ToString(),
            Answers = JsonSerializer.Serialize(answers, Json.Default.Signup),
        };
        store.ChangeTracker.AutoDetectChangesEnabled = false;
        store.AddRange(row, new OutboxRow { Id = Guid.CreateVersion7(), Payload = $$"""{"id":"{{row.Id}}","data":{{row.Answers}}}""" });
        try
        {
            await store.SaveChangesAsync();
        }
        catch (DbUpdateException)
        {
            row = await store.Set<Submission>().AsNoTracking().SingleAsync(one => one.Key == row.Key);
        }

        return Results.Json(
            new Receipt(row.Id, answers), Json.Default.Receipt, statusCode: StatusCodes.Status201Created);
    });

    internal sealed record Signup(
        string? Name, string? Email, int? Age, DateOnly? Born, string? Plan, string? Site, bool Terms, string? Notes);

    internal sealed record Post(Signup Answers);

    internal sealed record Receipt(Guid Id, Signup Answers);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(Post))]
    [JsonSerializable(typeof(Receipt))]
    internal sealed partial class Json : JsonSerializerContext;

    internal sealed class Submission
    {
        public Guid Id { get; init; }

        public required string Key { get; init; }

        public required string Answers { get; init; }

        public DateTimeOffset CreatedAt { get; init; } = DateTimeOffset.UtcNow;
    }

    internal sealed class OutboxRow
    {
        public Guid Id { get; init; }

        public required string Payload { get; init; }

        public DateTimeOffset DueAt { get; init; } = DateTimeOffset.UtcNow;
    }

    internal sealed class Store(DbContextOptions<Store> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Submission>().HasIndex(row => row.Key).IsUnique();
            modelBuilder.Entity<OutboxRow>().HasIndex(row => row.DueAt);
        }
    }

    private sealed class Rules : AbstractValidator<Signup>
    {
        public Rules()
        {
            RuleLevelCascadeMode = CascadeMode.Stop;
            RuleFor(one => one.Name).NotEmpty().Length(2, 80);
            RuleFor(one => one.Email).NotEmpty().EmailAddress();
            RuleFor(one => one.Age).NotNull().InclusiveBetween(18, 120);
            RuleFor(one => one.Born).NotNull();
            RuleFor(one => one.Plan).Must(plan => plan is "solo" or "team");
            RuleFor(one => one.Site)
                .Must(site => Uri.TryCreate(site, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https");
            RuleFor(one => one.Terms).Equal(true);
            RuleFor(one => one.Notes).NotEmpty().MaximumLength(1000);
        }
    }
}
