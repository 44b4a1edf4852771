namespace FormKit.AspNetCore.Requests;

internal static class Origins
{
    public const string Rule = "must each be a scheme and a host only, such as https://app.example.com.";

    public static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
        && string.Equals(uri.GetLeftPart(UriPartial.Authority), text, StringComparison.OrdinalIgnoreCase);
}
