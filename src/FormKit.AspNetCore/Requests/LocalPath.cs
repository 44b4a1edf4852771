using System.Diagnostics.CodeAnalysis;

namespace FormKit.AspNetCore.Requests;

internal static class LocalPath
{
    /// <summary>Whether it is a path on this host that can stand in a header as it is.</summary>
    public static bool IsSafe([NotNullWhen(true)] string? path) =>
        path is ['/', ..] and not [_, '/', ..] && path.All(letter => letter is > ' ' and <= '~' and not '\\');
}
