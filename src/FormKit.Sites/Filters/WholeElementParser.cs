using System.Text.RegularExpressions;
using Markdig.Parsers;
using Markdig.Syntax;

namespace FormKit.Sites;

/// <summary>
/// Keeps a block of HTML as it is up to its end tag, as platformOS's Markdown does. CommonMark ends it at a blank line,
/// which Liquid's tags leave everywhere, and would show the indented rest as code.
/// </summary>
internal sealed partial class WholeElementParser : BlockParser
{
    public WholeElementParser()
    {
        OpeningCharacters = ['<'];
    }

    public override BlockState TryOpen(BlockProcessor processor)
    {
        string line = processor.Line.ToString();
        if (processor.IsCodeIndent || Opening().Match(line) is not { Success: true } opening)
        {
            return BlockState.None;
        }

        var block = new Element(this, opening.Groups[1].Value) { Type = HtmlBlockType.InterruptingBlock };
        processor.NewBlocks.Push(block);
        return block.Read(line);
    }

    public override BlockState TryContinue(BlockProcessor processor, Block block)
    {
        BlockState state = ((Element)block).Read(processor.Line.ToString());
        processor.GoToColumn(processor.ColumnBeforeIndent);
        return state;
    }

    [GeneratedRegex(
        @"^<(div|table|ul|ol|dl|section|article|aside|nav|header|footer|figure|form|blockquote)(?=[\s>]|$)")]
    private static partial Regex Opening();

    [GeneratedRegex(@"<(/?)(\w+)(?=[\s>]|$)")]
    private static partial Regex Tag();

    private sealed class Element(BlockParser parser, string name) : HtmlBlock(parser)
    {
        private int _open;

        public BlockState Read(string line)
        {
            _open += Tag().Matches(line).Where(tag => tag.Groups[2].Value == name)
                .Sum(tag => tag.Groups[1].Length == 0 ? 1 : -1);
            return _open > 0 ? BlockState.Continue : BlockState.Break;
        }
    }
}
