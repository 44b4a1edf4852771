namespace FormKit.Sites;

/// <summary>A run of text, an output or a tag.</summary>
/// <param name="Name">The tag's name. An output is <c>echo</c>, and text has none.</param>
/// <param name="Start">Where the token begins, with its braces.</param>
/// <param name="End">Where it ends.</param>
/// <param name="From">Where the text, or the markup after the name, begins.</param>
/// <param name="To">Where that ends.</param>
internal sealed record Token(string? Name, int Start, int End, int From, int To);
