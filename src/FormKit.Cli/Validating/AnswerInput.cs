using System.Runtime.InteropServices;
using FormKit.Text;

namespace FormKit.Cli.Validating;

/// <summary>
/// Reads sets of answers as bytes, in whatever encoding they have, and keeps no more of one than is needed to refuse
/// it.
/// </summary>
/// <param name="input">The file or pipe.</param>
/// <param name="maxAnswerBytes">The limit of one set in UTF-8.</param>
/// <param name="beforeWaiting">Called before each read, so that a program on a pipe has its results first.</param>
internal sealed class AnswerInput(Stream input, int maxAnswerBytes, Action beforeWaiting)
{
    public const int LargestLimit = 256 * 1024 * 1024;

    private const int MarkBytes = 4;

    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;

    // A character takes at most four bytes.
    private int MostKept => (maxAnswerBytes * 4) + (2 * MarkBytes);

    public byte[] ReadAll()
    {
        List<byte> bytes = [];
        for (; bytes.Count < MostKept && Fill(1); _start = _end)
        {
            bytes.AddRange(_buffer.AsSpan(_start.._end));
        }

        return [.. bytes];
    }

    /// <summary>Lines end in LF, CR LF or CR. Blank ones at the very end are no lines.</summary>
    public IEnumerable<byte[]> ReadLines()
    {
        Fill(MarkBytes);
        System.Text.Encoding encoding = UnicodeText.Detect(_buffer.AsSpan(0, _end), out _start);
        (byte[] lineFeed, byte[] carriageReturn) = (encoding.GetBytes("\n"), encoding.GetBytes("\r"));
        bool afterReturn = false;
        int blanks = 0;
        List<byte> line = [];
        for (bool more = true; more;)
        {
            more = Fill(lineFeed.Length);
            ReadOnlySpan<byte> unit = _buffer.AsSpan(_start, Math.Min(lineFeed.Length, _end - _start));
            _start += unit.Length;
            bool isFeed = unit.SequenceEqual(lineFeed);
            bool completesPair = isFeed && afterReturn;
            afterReturn = unit.SequenceEqual(carriageReturn);
            if (!isFeed && !afterReturn && line.Count < MostKept)
            {
                line.AddRange(unit);
            }

            if ((more && !isFeed && !afterReturn) || completesPair)
            {
                continue;
            }

            bool blank = !CollectionsMarshal.AsSpan(line).ContainsAnyExcept(" \t\0"u8);
            for (blanks += blank ? 1 : 0; !blank && blanks >= 0; blanks--)
            {
                yield return blanks > 0 ? [] : [.. line];
            }

            blanks = Math.Max(blanks, 0);
            line.Clear();
        }
    }

    // False where the input ends before that many bytes are there.
    private bool Fill(int count)
    {
        if (_end - _start < count)
        {
            beforeWaiting();
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_end, _start) = (_end - _start, 0);
            _end += input.ReadAtLeast(_buffer.AsSpan(_end), count - _end, throwOnEndOfStream: false);
        }

        return _end - _start >= count;
    }
}
