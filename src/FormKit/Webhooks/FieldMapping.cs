namespace FormKit.Webhooks;

/// <summary>
/// Chooses and renames the answers that an endpoint gets: first <see cref="Pick"/>, then <see cref="Drop"/>, then
/// <see cref="Rename"/>. Each names fields as the flow does, and reaches into objects with dots: <c>address.city</c>.
/// </summary>
public sealed record FieldMapping
{
    /// <summary>The only fields to send. The default, null, is all of them.</summary>
    public IReadOnlyList<string>? Pick { get; init; }

    /// <summary>Fields to leave out. A path through an array drops the field from each item.</summary>
    public IReadOnlyList<string>? Drop { get; init; }

    /// <summary>
    /// New names by old. A renamed field moves to the top, and replaces any that had its new name. In the Jotform
    /// format, names such as <c>q3_yourName.first</c> are the parts of one answer.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Rename { get; init; }
}
