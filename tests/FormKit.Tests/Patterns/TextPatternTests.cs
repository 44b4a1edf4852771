using System.Text;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.Patterns;

namespace FormKit.Tests.Patterns;

public sealed class TextPatternTests
{
    [TestCase(@"^\d+$", "١٢٣", false)]
    [TestCase(@"^\w+$", "é", false)]
    [TestCase(@"^a$", "a\n", false)]
    [TestCase(@"^a.b$", "a\rb", false)]
    [TestCase(@"^a.b$", "a\u2028b", false)]
    [TestCase(@"^\s$", "\uFEFF", true)]
    [TestCase(@"^\s$", "\u0085", false)]
    [TestCase(@"\bcat\b", "écat", true)]
    [TestCase(@"^[^]$", "\n", true)]
    [TestCase(@"a[]", "a]", false)]
    [TestCase(@"^[a-z-[aeiou]]$", "a]", true)]
    [TestCase(@"^[\w-.]+$", "a-b.c", true)]
    [TestCase(@"^[^\W\d]+$", "a1", false)]
    [TestCase(@"^a{,2}$", "a{,2}", true)]
    [TestCase(@"^(?:(a)|b)\1c$", "bc", true)]
    [TestCase(@"^(?<x>a)(b)\2\k<x>$", "abba", true)]
    [TestCase(@"^\101\x42\u0043\cJ\8$", "ABC\n8", true)]
    [TestCase(@"\Aab\z", "ab", true)]
    [TestCase(@"^.$", "🚒", false)]
    [TestCase(@"^\p{L}.$", "𠮷🚒", true)]
    [TestCase(@"^[^\p{Lu}]$", "𐐀", false)]
    [TestCase(@"^\p{Script=Greek}+\p{Han}$", "λόγος田", true)]
    [TestCase(@"^\u{1F692}$", "🚒", true)]
    [TestCase(@"^(?i:a)b$", "AB", false)]
    public void A_pattern_means_what_it_means_in_JavaScript(string pattern, string text, bool expected) =>
        Assert.That(Matches(pattern, text), Is.EqualTo(expected));

    [TestCase("é", "É", true)]
    [TestCase("k", "\u212A", false)]
    [TestCase("i", "İ", false)]
    [TestCase("s", "ſ", false)]
    [TestCase("σ", "ς", true)]
    [TestCase("[^a]", "A", false)]
    public void Ignoring_case_follows_JavaScript_in_any_culture(string pattern, string text, bool expected) =>
        Assert.That(Matches(pattern, text, PatternFlags.IgnoreCase), Is.EqualTo(expected));

    [Test]
    public void A_pattern_that_would_backtrack_without_end_gives_its_answer() =>
        Assert.That(Matches("^(a+)+$", new string('a', 100_000) + "!"), Is.False);

    [Test]
    public void The_longest_patterns_match_within_the_time_limit()
    {
        string text = new('é', TextPattern.MaxLength);

        Assert.That(Matches(text, text), Is.True);
        Assert.That(Matches("[à-ü]{9000}", text), Is.True);
    }

    [Test]
    public void A_pattern_with_no_linear_matcher_is_stopped_by_the_time_limit() =>
        Assert.Throws<RegexMatchTimeoutException>(() => Matches(@"^(?=a)(a|aa)+\1$", new string('a', 200) + "!"));

    [TestCase("(a")]
    [TestCase("a)")]
    [TestCase("[a")]
    [TestCase("*a")]
    [TestCase("a++")]
    [TestCase("[z-a]")]
    [TestCase("a{3,2}")]
    [TestCase("(?i)a")]
    [TestCase("(?>a)")]
    [TestCase(@"\p{Klingon}")]
    [TestCase("a\\")]
    public void What_JavaScript_refuses_is_a_problem(string pattern)
    {
        var problems = new ProblemList();

        Assert.That(TextPattern.Parse(pattern, PatternFlags.None, "with", problems), Is.Null);
        Assert.That(problems.All.Single().Message, Does.Contain("at character"));
    }

    private static bool Matches(string pattern, string text, PatternFlags flags = PatternFlags.None) =>
        TextPattern.Parse(pattern, flags, "", new ProblemList())!.IsMatch(Encoding.UTF8.GetBytes(text));
}
