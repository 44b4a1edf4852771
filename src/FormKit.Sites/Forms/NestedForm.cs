using FormKit.Records;

namespace FormKit.Sites;

/// <summary>A user's profile, or a list of records, that a form saves together with the record around it.</summary>
/// <param name="Group">The key that it is under, such as <c>customizations</c>.</param>
/// <param name="Name">Its table's name.</param>
/// <param name="Part">The fields of each of its records.</param>
/// <param name="Parent">The table of the record around it.</param>
internal sealed record NestedForm(string Group, string Name, FormPart Part, TableDefinition? Parent)
{
    public const string Profiles = "profiles";
    public const int MostRecords = 1000;

    public bool IsList => Group != Profiles;

    public bool BelongsToUser => Parent?.Name == TableDefinition.Users;

    /// <summary>
    /// Whether it is a profile that one of its fields demands. A browser posts nothing for unticked boxes, so such a
    /// profile is checked even when none of it was sent.
    /// </summary>
    public bool IsImplied => !IsList && !Demands(Part.Declared.Child("validation"))
        && Part.Fields.Any(one => Demands(one.Rules));

    /// <summary>The property that holds the parent's id, where the parent is no user.</summary>
    public string? Link => BelongsToUser
        ? null
        : (Part.Table?.Find("customizable_id")
            ?? Part.Table?.Properties.FirstOrDefault(one => one.BelongsTo is { } table && table == Parent?.Name))?.Name;

    /// <summary>What was posted for each record, under the key that its inputs have.</summary>
    public IEnumerable<(string Key, HashValue Data)> In(FluidValue data)
    {
        FluidValue group = FormField.Inside(data, Group);
        IEnumerable<(string Key, FluidValue Data)> posted = FormField.Inside(group, Name) switch
        {
            var one when !IsList => [("", one)],
            HashValue byKey => byKey.Members.Select(item => (item.Key, item.Value)),
            var list => list.Items().Select((item, at) => ($"{at}", item)),
        };
        return posted.Where(item => item.Data is HashValue).Select(item => (item.Key, (HashValue)item.Data));
    }

    public async Task<IReadOnlyList<TableRecord>> FindAsync(Visit visit, TableRecord? parent) =>
        parent is null || Part.Table is null || (Link is null && !BelongsToUser)
            ? []
            : await visit.Services.Records.From(Part.Table.Name)
                .Where(Link is null ? Field.UserId.Is(parent.Id) : Field.Of(Link).Is(parent.Id.ToString()))
                .ToListAsync(IsList ? MostRecords : 1, cancellationToken: visit.Deadline).ConfigureAwait(false);

    private static bool Demands(Hash? rules) =>
        rules is not null && rules.Value("presence") is not (null or false)
        && new[] { rules, rules.Child("presence") }.All(one => (one?.Value("if") ?? one?.Value("unless")) is null);
}
