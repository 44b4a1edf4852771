namespace FormKit.Sites;

/// <summary>A place where one file names another, as offsets into its text.</summary>
/// <param name="Kind">The kind of file named.</param>
/// <param name="Name">Its name, as written.</param>
/// <param name="Via">The tag, filter or front matter key that names it.</param>
/// <param name="Start">Where the name begins.</param>
/// <param name="End">Where it ends.</param>
internal sealed record LiquidReference(AppFileKind Kind, string Name, string Via, int Start, int End);
