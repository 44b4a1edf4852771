using System.Text;
using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Patterns;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

/// <summary>Each shortcut that is there only for speed must agree with the general way.</summary>
public class ShortcutTests
{
    private static readonly string[] Numbers =
    [
        "0",
        "-0",
        "1",
        "-1",
        "2.5",
        "2.50",
        "2.5001",
        "2.4999",
        "2.50001",
        "2.49999",
        "-2.5",
        "25e-1",
        "1E2",
        "99999999999999",
        "999999999999999",
        "-9999999999999",
        "0.00001",
        "true",
        "null",
        "'2'",
        "[2]",
    ];

    private static readonly string[] Texts =
    [
        "''",
        "' '",
        "'!'",
        "'a'",
        "'ab'",
        "' b'",
        "'abcd'",
        "'aé'",
        "'e\u0301'",
        "'a\\n'",
        "'\\u0061b'",
        "'a@b.co'",
        "'\u3000'",
        "1",
        "['ab']",
    ];

    [Test]
    public async Task The_quick_pass_admits_only_what_the_pipeline_does()
    {
        var fields = (
            from comparison in new[]
            {
                "greater_than",
                "greater_than_or_equal_to",
                "less_than",
                "less_than_or_equal_to",
                "other_than",
            }
            from bound in Numbers[..17]
            select (Type: "number", Rule: $"'numericality':{{'{comparison}':{bound},WHEN}}")).Concat(
            from type in new[] { "text", "email", "select" }
            from rule in new[]
            {
                "'length':{'minimum':2,WHEN}",
                "'length':{'is':1,WHEN}",
                "'format':{'with':'b$',WHEN}",
                "'format':{'without':'b',WHEN}",
            }
            select (type, rule));
        foreach ((string type, string rule) in fields)
        {
            // A rule with a condition is never folded into the quick pass.
            Flow With(string when) => Flow.Parse(OneStep(Ask(
                type,
                "q",
                $"'choices':[{{'value':'ab'}},{{'value':'a'}}],'validation':{{{rule.Replace("WHEN", when, StringComparison.Ordinal)}}}")));
            (Flow quick, Flow general) = (With(""), With("'when':{}"));
            foreach (string value in Numbers.Concat(Texts))
            {
                Assert.That(
                    await quick.CodesAsync($"{{'q':{value}}}"),
                    Is.EqualTo(await general.CodesAsync($"{{'q':{value}}}")),
                    $"{rule} {value}");
            }
        }
    }

    [Test]
    public void The_table_matches_what_the_regular_expression_does([Range(1, 3)] int seed)
    {
        string[] atoms = ["a", "b", "B", ".", "\\d", "[^a]", "\\s", "^", "$", "", "é", "(?:a|)"];
        string[] counts = ["", "", "*", "+", "?", "{2}", "{0,2}", "{2,}", "*?"];
        var random = new Random(seed);
        string Pattern(int depth) =>
            string.Concat(
                Enumerable.Range(0, random.Next(1, 4))
                    .Select(_ =>
                        (
                            depth > 0 && random.Next(3) == 0
                                ? $"({Pattern(depth - 1)}|{Pattern(depth - 1)})"
                                : $"(?:{random.GetItems(atoms, 1)[0]})") + random.GetItems(counts, 1)[0]));

        int compared = 0;
        for (int round = 0; round < 150; round++)
        {
            string source = round % 2 == 0 ? $"^{Pattern(1)}$" : Pattern(1);
            TextPattern pattern = TextPattern.Parse(
                source, round % 3 == 0 ? PatternFlags.IgnoreCase : PatternFlags.None, "", new ProblemList())!;
            for (int text = 0; text < 40 && pattern.Ascii is not null; text++, compared++)
            {
                string input = new(random.GetItems("aabB1 \n".AsSpan(), random.Next(6)));
                byte[] utf8 = Encoding.UTF8.GetBytes(input);
                Assert.That(
                    pattern.Ascii.IsMatch(utf8), Is.EqualTo(pattern.IsRegexMatch(utf8)), $"{source} on '{input}'");
            }
        }

        Assert.That(compared, Is.GreaterThan(5000));
    }
}
