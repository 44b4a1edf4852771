using System.Security.Cryptography;
using System.Text;
using FormKit.Records;

namespace FormKit.Flows;

/// <summary>Where flows and validators are kept, and the rules for their names.</summary>
internal static class FlowTables
{
    public const int LongestName = 100;

    public static readonly TableDefinition Variants = TableDefinition.Reserved("flow_variants");
    public static readonly TableDefinition Revisions =
        TableDefinition.Reserved("flow_revisions", new("flow") { Index = true }, new("variant"));

    public static readonly TableDefinition Drafts = TableDefinition.Reserved("flow_drafts");
    public static readonly TableDefinition Validators = TableDefinition.Reserved("validators");
    public static readonly TableDefinition ValidatorVersions =
        TableDefinition.Reserved("validator_versions", new PropertyDefinition("name") { Index = true });

    /// <summary>Says why a flow, a variant or a validator cannot have this name, or gives null.</summary>
    public static string? RefuseName(string? name) =>
        string.IsNullOrWhiteSpace(name)
        || name.Length > LongestName
        || name is "." or ".."
        || name.EnumerateRunes()
            .Any(one => Rune.IsControl(one) || one.Value is '/' or '\\' || one == Rune.ReplacementChar)
            ? $"A name must be 1 to {LongestName} characters, with no slash or control character."
            : null;

    public static string Hash(IEnumerable<string> texts) =>
        Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', texts))));

    /// <summary>Creates a document, or replaces the version of it that was read.</summary>
    public static ChangeSet Save(this ChangeSet changes, TableDefinition table, string key, byte[] json, long? version) =>
        version is null ? changes.Insert(table, key, json) : changes.Replace(table, key, json, version);

    /// <summary>False where another writer came first, so that the change is to be made again.</summary>
    public static bool Won(this CommitResult result) => result switch
    {
        { Succeeded: true } => true,
        { Problems: [{ Kind: WriteProblemKind.AlreadyExists or WriteProblemKind.VersionConflict }] } => false,
        _ => throw new InvalidOperationException(string.Join(' ', result.Problems)),
    };
}
