using System.Text;

namespace FormKit.Scripting.Erasing;

/// <summary>TypeScript with its types blanked, so that the JavaScript keeps the author's line numbers.</summary>
/// <param name="JavaScript">The result.</param>
/// <param name="OptionalParameters">The offsets in it of the parameters that were marked as optional.</param>
internal sealed record ErasedScript(string JavaScript, IReadOnlySet<int> OptionalParameters)
{
    /// <exception cref="ScriptSyntaxException">
    /// It is malformed, or uses a construct that is more than a type.
    /// </exception>
    public static ErasedScript From(string source)
    {
        var cursor = new Cursor(source);
        new StatementSyntax(cursor).Script();

        char[] text = source.ToCharArray();
        foreach (Edit edit in cursor.Edits.Where(edit => edit.Kind == EditKind.Erase))
        {
            for (int at = edit.Start; at < edit.End; at++)
            {
                text[at] = text[at] is '\n' or '\r' ? text[at] : ' ';
            }

            edit.Text.CopyTo(text.AsSpan(edit.Start));
        }

        var result = new StringBuilder();
        HashSet<int> optional = [];
        int done = 0;
        foreach (Edit edit in cursor.Edits.Where(edit => edit.Kind != EditKind.Erase).OrderBy(edit => edit.Start))
        {
            result.Append(text, done, edit.Start - done).Append(edit.Text);
            optional.UnionWith(edit.Kind == EditKind.Optional ? [result.Length] : []);
            done = edit.Start;
        }

        return new ErasedScript(result.Append(text, done, text.Length - done).ToString(), optional);
    }
}
