namespace FormKit.Storage.Sql;

/// <summary>How a statement would best reach its table's rows. It changes the plan, never the result.</summary>
internal enum TableAccess
{
    /// <summary>Nothing is known.</summary>
    Any,

    /// <summary>In an order other than the ids', which a declared index may give.</summary>
    Sorted,

    /// <summary>By their ids or keys, so no other index can be better.</summary>
    Direct,
}
