using System.Text;
using FormKit.Patterns;

namespace FormKit.Flows.Sampling;

/// <summary>
/// Writes text that a pattern is likely to match. Look-arounds are left to chance, so there are several variants.
/// </summary>
internal sealed class PatternSample(int variant)
{
    public const int Variants = 24;

    private const int Longest = 10_000;
    private const string Preferred = "aA1!bB2#xX7-_. @";

    private readonly StringBuilder _text = new();
    private readonly Dictionary<int, string> _groups = [];
    private int _budget = Longest;

    public static string Write(PatternNode pattern, int variant)
    {
        var sample = new PatternSample(variant);
        sample.Append(pattern);
        return sample._text.ToString();
    }

    private void Append(PatternNode node)
    {
        switch (node)
        {
            case PatternNode.OneOf one:
                Append(one.Set);
                break;
            case PatternNode.Sequence sequence:
                sequence.Parts.ToList().ForEach(Append);
                break;
            case PatternNode.Choice choice:
                Append(choice.Options[variant % choice.Options.Count]);
                break;
            case PatternNode.Repeat repeat:
                long count = Math.Min((long)repeat.Least + variant, repeat.Most ?? int.MaxValue);
                for (int done = 0; done < count && _budget-- > 0; done++)
                {
                    Append(repeat.Body);
                }

                break;
            case PatternNode.Capturing group:
                int start = _text.Length;
                Append(group.Body);
                _groups[group.Number] = _text.ToString(start, Math.Min(_text.Length - start, Longest));
                break;
            case PatternNode.BackReference reference when _text.Length < Longest:
                _text.Append(_groups.GetValueOrDefault(reference.Number));
                break;
        }
    }

    // Going round the kinds of character meets the usual demand for a capital, a digit and a symbol.
    private void Append(CharacterSet set)
    {
        int start = variant % 2 == 0 ? 0 : _text.Length % Preferred.Length;
        int code = (Preferred[start..] + Preferred).Select(letter => (int)letter)
            .Concat(set.Ranges.Select(range => range.First))
            .FirstOrDefault(candidate => set.Contains(candidate) && Rune.IsValid(candidate), 'a');
        _text.Append(char.ConvertFromUtf32(code));
    }
}
