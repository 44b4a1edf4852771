using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>file_size</c>. A file at a URL passes: its size is unknown, and it takes no room here.</summary>
internal sealed partial class FileSizeRule(long limit, Comparison comparison, Message message) : ItemRule(message)
{
    private static readonly (string Name, Comparison Comparison)[] Bounds =
    [
        ("minimum", Comparison.AtLeast),
        ("maximum", Comparison.AtMost),
        ("greater_than", Comparison.Greater),
        ("greater_than_or_equal_to", Comparison.AtLeast),
        ("less_than", Comparison.Less),
        ("less_than_or_equal_to", Comparison.AtMost),
    ];

    public static void Read(RuleReader rule)
    {
        rule.RequireFit(rule.Field.Shape is FileShape, "files");
        var checks = new List<FileSizeRule>();
        foreach ((string name, Comparison comparison) in Bounds)
        {
            if (rule.Options.Any(name)?.ToString() is not { } written)
            {
                continue;
            }

            if (Size().Match(written) is not { Success: true } size)
            {
                rule.Options.Error(name, $"'{written}' is no size. Write a number of bytes, or text such as \"5 MB\".");
                continue;
            }

            string unit = size.Groups["unit"].Value.ToUpperInvariant();
            long bytes = (long)(decimal.Parse(size.Groups["count"].ValueSpan, CultureInfo.InvariantCulture)
                * (1L << (10 * Array.IndexOf(["", "K", "M", "G"], unit))));
            bool upper = comparison.HasFlag(Comparison.Less);
            rule.Limits.MaxFileSize = upper ? bytes : rule.Limits.MaxFileSize;
            rule.Limits.MinFileSize = upper ? rule.Limits.MinFileSize : bytes;
            string shown = unit.Length == 0 ? $"{bytes} bytes" : written;
            Message refusal = rule.Message(upper ? "file_too_large" : "file_too_small", shown) with { Bytes = bytes };
            checks.Add(new FileSizeRule(bytes, comparison, refusal));
        }

        if (checks.Count == 0)
        {
            rule.Error("'file_size' needs a 'minimum' or a 'maximum'.");
        }

        rule.Add(checks);
    }

    protected override bool Accepts(JsonSlice value) =>
        FileAnswer.ReadAll(value).FirstOrDefault()?.Size is not { } size || comparison.Accepts(size.CompareTo(limit));

    [GeneratedRegex(
        @"^(?:(?<count>[0-9]{1,18}) ?[bB]?|(?<count>[0-9]{1,9}(?:\.[0-9]{1,9})?) ?(?<unit>[kKmMgG])i?[bB])\z")]
    private static partial Regex Size();
}
