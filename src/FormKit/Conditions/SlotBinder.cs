namespace FormKit.Conditions;

/// <summary>
/// Finds where a dotted path's value is kept, and reports a path that cannot be used where it stands.
/// </summary>
internal delegate ValuePath SlotBinder(string path);
