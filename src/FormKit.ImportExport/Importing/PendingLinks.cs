namespace FormKit.ImportExport;

/// <summary>A written record's references, which wait in a temporary file until every row has its id.</summary>
internal sealed record PendingLinks(
    long Ordinal,
    string? Part,
    long Row,
    string Table,
    long Id,
    DateTimeOffset UpdatedAt,
    ReferenceIds? References,
    (string Property, string Column, string[] Ids)[] Links)
{
    public static PendingLinks Read(BinaryReader file) => new(
        file.Read7BitEncodedInt64(),
        file.ReadString() is { Length: > 0 } part ? part : null,
        file.Read7BitEncodedInt64(),
        file.ReadString(),
        file.Read7BitEncodedInt64(),
        new DateTimeOffset(file.ReadInt64(), TimeSpan.Zero),
        file.ReadSByte() is >= 0 and var references ? (ReferenceIds)references : null,
        Many(file, () => (file.ReadString(), file.ReadString(), Many(file, file.ReadString))));

    public void Write(BinaryWriter file)
    {
        file.Write7BitEncodedInt64(Ordinal);
        file.Write(Part ?? "");
        file.Write7BitEncodedInt64(Row);
        file.Write(Table);
        file.Write7BitEncodedInt64(Id);
        file.Write(UpdatedAt.UtcTicks);
        file.Write((sbyte?)References ?? -1);
        file.Write7BitEncodedInt(Links.Length);
        foreach ((string property, string column, string[] ids) in Links)
        {
            file.Write(property);
            file.Write(column);
            file.Write7BitEncodedInt(ids.Length);
            Array.ForEach(ids, file.Write);
        }
    }

    private static T[] Many<T>(BinaryReader file, Func<T> read) =>
        [.. Enumerable.Range(0, file.Read7BitEncodedInt()).Select(_ => read())];
}
