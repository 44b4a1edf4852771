using System.Buffers;
using System.Text;
using System.Text.Unicode;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>A CSV or JSON file in any encoding, given as valid UTF-8 as often as it is asked for.</summary>
internal sealed class TextFile
{
    private const int WesternCodePage = 1252;
    private const int BufferSize = 64 * 1024;

    private readonly long _length;
    private readonly Func<Stream> _open;
    private readonly ReadContext _context;
    private readonly Encoding _encoding;
    private readonly int _markLength;
    private Stream? _main;

    public TextFile(string? part, long length, Func<Stream> open, ReadContext context)
    {
        (Part, _length, _open, _context) = (part, length, open, context);
        using Stream stream = open();
        Span<byte> start = stackalloc byte[4];
        _encoding = UnicodeText.Detect(
            start[..stream.ReadAtLeast(start, 4, throwOnEndOfStream: false)], out _markLength);
        _encoding = _markLength == 0 && context.Options.Encoding is { } named ? named : _encoding;
        _encoding = _encoding is UTF8Encoding ? Utf8OrWestern() : Checked(_encoding);
    }

    public string? Part { get; }

    public double Fraction => _main is { CanRead: true } ? (double)_main.Position / _length : 0;

    /// <param name="tracked">Whether this is the reading that <see cref="Fraction"/> follows.</param>
    public Stream Open(bool tracked = false)
    {
        Stream stream = OpenBytes();
        _main = tracked ? stream : _main;
        return _encoding is UTF8Encoding ? stream : Encoding.CreateTranscodingStream(stream, _encoding, Encoding.UTF8);
    }

    public IEnumerable<IncomingRow> ReadRows(string? stem)
    {
        using var reader = new StreamReader(Open());
        char[] buffer = new char[1024];
        ReadOnlySpan<char> start = buffer.AsSpan(0, reader.ReadBlock(buffer));
        if (start.StartsWith("%PDF") || start.Count('\0') > 8)
        {
            throw ImportStoppedException.Unreadable("This is not a CSV, xlsx, JSON or ZIP file.", Part);
        }

        // A title or a header may start with a bracket too.
        bool isJson = start.TrimStart() is ['{', ..] or ['/', '/' or '*', ..]
            || (start.TrimStart() is ['[', .. var rest] && rest.TrimStart() is ['{' or ']' or '/', ..]);
        return isJson
            ? JsonImport.Read(this, stem, _context)
            : SheetImport.Read(CsvSheet.Candidates(this, _context.Options.Delimiter), stem, _context);
    }

    private Stream OpenBytes()
    {
        Stream stream = _open();
        stream.ReadExactly(new byte[_markLength]);
        return stream;
    }

    private Encoding Checked(Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            using Stream text = Encoding.CreateTranscodingStream(OpenBytes(), strict, Encoding.UTF8);
            text.CopyTo(Stream.Null);
            return strict;
        }
        catch (DecoderFallbackException)
        {
            string message = $"The file is not valid {encoding.WebName}. Save it as UTF-8, or name its --encoding.";
            throw ImportStoppedException.Unreadable(message, Part);
        }
    }

    // The whole file decides, since its only accent may be in the last row.
    private Encoding Utf8OrWestern()
    {
        using Stream stream = OpenBytes();
        (byte[] bytes, char[] letters) = (new byte[BufferSize], new char[BufferSize]);
        (long line, long valid, long invalid, int held) = (1, 0, 0, 0);
        for (bool ended = false; !ended;)
        {
            _context.CancellationToken.ThrowIfCancellationRequested();
            int count = stream.Read(bytes.AsSpan(held));
            Span<byte> block = bytes.AsSpan(0, held + count);
            ended = count == 0;
            OperationStatus status;
            do
            {
                status = Utf8.ToUtf16(block, letters, out int read, out int written, false, ended);
                line += invalid == 0 ? block[..read].Count((byte)'\n') : 0;
                valid += read - written;
                invalid += status == OperationStatus.InvalidData ? 1 : 0;
                block = block[(status == OperationStatus.InvalidData ? read + 1 : read)..];
            }
            while (status == OperationStatus.InvalidData);

            block.CopyTo(bytes);
            held = block.Length;
        }

        // Text in a code page is valid UTF-8 here and there by chance, but rarely.
        const int ByChance = 20;
        return invalid == 0
            ? Encoding.UTF8
            : Western(line, valid * ByChance > invalid || _markLength > 0 || _context.Options.Encoding is not null);
    }

    private Encoding Western(long line, bool isOtherwiseUtf8)
    {
        string fault = FormattableString.Invariant($"Line {line} is not UTF-8");
        if (isOtherwiseUtf8)
        {
            string message = $"{fault}, though other parts are. Save it as UTF-8, or name its --encoding.";
            throw ImportStoppedException.Unreadable(message, Part);
        }

        _context.Note($"{fault}, so {Part ?? "the file"} was read as Windows-1252. If it is not, name its --encoding.");
        return CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!;
    }
}
