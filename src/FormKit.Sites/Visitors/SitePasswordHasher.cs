using System.Text.RegularExpressions;
using FormKit.Records;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Org.BouncyCastle.Crypto.Generators;

namespace FormKit.Sites;

/// <summary>
/// ASP.NET's hasher, which also verifies the bcrypt hashes of users who were imported from platformOS.
/// </summary>
internal sealed partial class SitePasswordHasher(IOptions<PasswordHasherOptions> options)
    : PasswordHasher<TableRecord>(options)
{
    /// <summary>Takes the place of the default hasher, but not of one that the host chose.</summary>
    public static void Register(IServiceCollection services)
    {
        if (services.LastOrDefault(
            one => one.ServiceType == typeof(IPasswordHasher<TableRecord>) && !one.IsKeyedService)
            is { } last && last.ImplementationType == typeof(PasswordHasher<TableRecord>))
        {
            services[services.IndexOf(last)] =
                ServiceDescriptor.Singleton<IPasswordHasher<TableRecord>, SitePasswordHasher>();
        }
    }

    public override PasswordVerificationResult VerifyHashedPassword(
        TableRecord user,
        string hashedPassword,
        string providedPassword)
    {
        if (!Bcrypt().IsMatch(hashedPassword))
        {
            return base.VerifyHashedPassword(user, hashedPassword, providedPassword);
        }

        return OpenBsdBCrypt.CheckPassword(hashedPassword, providedPassword.ToCharArray())
            ? PasswordVerificationResult.SuccessRehashNeeded
            : PasswordVerificationResult.Failed;
    }

    // The number is the cost. Each step doubles the work, so one above 16 would hold a request for many seconds.
    [GeneratedRegex(@"^\$2[aby]\$(0[4-9]|1[0-6])\$[./A-Za-z0-9]{53}\z")]
    private static partial Regex Bcrypt();
}
