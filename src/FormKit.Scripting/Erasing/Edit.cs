namespace FormKit.Scripting.Erasing;

/// <summary>One change to the source, or one note about a place in it.</summary>
internal readonly record struct Edit(EditKind Kind, int Start, int End = 0, string Text = "");
