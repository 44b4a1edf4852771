using System.Text.RegularExpressions;

namespace FormKit.Conventions.Tests;

internal sealed partial class ReservedTableTests
{
    private static readonly string[] NoData =
    [
        "cap_turns", "data_key", "documents", "endpoint", "erased_tenants", "flow_drafts", "flow_revisions",
        "flow_variants", "health", "retention", "site_ended_sessions", "site_migrations", "site_unique",
        "spent_challenges", "submission_tallies", "tables", "tenants", "validator_versions", "validators", "variables",
        "web_keys", "web_sign_outs", "web_tenant_key",
    ];

    [Test]
    public void Each_of_FormKits_own_tables_is_cleaned_or_known_to_hold_no_data()
    {
        string cleaner = Repository.Read("src/FormKit/Administration/DataCleaner.cs");
        IEnumerable<string> spared = Repository.Files("src", "*.cs")
            .SelectMany(file => Reserved().Matches(Repository.Read(file)))
            .Select(match => match.Groups[1].Value)
            .Where(name => name != "submissions" && !cleaner.Contains($"\"{name}\"", StringComparison.Ordinal));

        Assert.That(spared.Distinct(), Is.EquivalentTo(NoData));
    }

    [GeneratedRegex(@"\bReserved\(\s*""(\w+)""")]
    private static partial Regex Reserved();
}
