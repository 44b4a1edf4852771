using System.IO.Compression;

namespace FormKit.ImportExport;

/// <summary>A ZIP of CSV and JSON files and their attachments. Nothing of it is unpacked to disk.</summary>
internal sealed class Archive : IDisposable
{
    private const int MaxEntries = 1_000_000;

    /// <summary>A workbook's reader holds its shared texts and styles in memory.</summary>
    private const long MaxHeldBytes = 256 * 1024 * 1024;

    private readonly ZipArchive _zip;
    private readonly ReadContext _context;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = [];
    private readonly HashSet<string> _attached = [];
    private string _folder = "";
    private Func<double> _fraction = () => 0;

    public Archive(ZipArchive zip, ReadContext context)
    {
        (_zip, _context) = (zip, context);

        // An entry never gives more than its stated length, so a false one cannot get round this.
        if (zip.Entries.Count > MaxEntries
            || zip.Entries.Sum(entry => (decimal)(ulong)entry.Length) > context.Options.MaxUnpackedBytes)
        {
            throw ImportStoppedException.Unreadable(
                FormattableString.Invariant($"The archive unpacks to more than {context.Options.MaxUnpackedBytes:N0} ")
                + "bytes, or has over a million files, which is the limit. Split it, or raise --max-unpacked-mb.");
        }

        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            _entries[entry.FullName.Replace('\\', '/')] = entry;
        }

        if (IsWorkbook
            && zip.Entries.Any(entry => entry.Length > MaxHeldBytes && !entry.FullName.Contains("worksheets")))
        {
            throw ImportStoppedException.Unreadable(
                "The workbook's texts unpack past the limit of 256 MB. Save it as CSV.");
        }
    }

    public bool IsWorkbook => _entries.ContainsKey("[Content_Types].xml");

    public double Fraction => _fraction();

    public IEnumerable<IncomingRow> Read()
    {
        // People zip a folder as often as its files. What lies deeper than the data is attachments.
        var data = _entries.Where(entry => IsData(entry.Key))
            .GroupBy(entry => entry.Key.Count('/'))
            .MinBy(level => level.Key)
            ?.OrderBy(entry => entry.Key.Length).ThenBy(entry => entry.Key, StringComparer.Ordinal).ToList()
            ?? throw ImportStoppedException.Unreadable("The archive holds no .csv or .json file.");
        (double done, double all) = (0, data.Sum(entry => entry.Value.Length) + 1);
        foreach ((string name, ZipArchiveEntry entry) in data.Where(entry => entry.Value.Length > 0))
        {
            _folder = name[..(name.LastIndexOf('/') + 1)];
            string stem = name[_folder.Length..].Split('.')[0];
            if (IsActivityLog(stem))
            {
                _context.Note($"'{name}' was not read, because activities and their feeds are not imported.");
                done += entry.Length;
                continue;
            }

            var text = new TextFile(name, entry.Length, () => Open(entry), _context);
            _fraction = () => (done + (text.Fraction * entry.Length)) / all;
            foreach (IncomingRow row in text.ReadRows(stem))
            {
                yield return row;
            }

            done += entry.Length;
        }

        foreach (string name in _entries.Keys.Except(data.Select(entry => entry.Key)).Except(_attached).Where(IsTable))
        {
            _context.Note(_context.Options.IgnoreUnknownColumns || name.StartsWith("files/", StringComparison.Ordinal)
                ? $"'{name}' was not read."
                : throw ImportStoppedException.Invalid(
                    "Only the CSV and JSON files nearest the top are read. Import this one by itself, "
                    + "or leave it out with --ignore-unknown-columns.",
                    name));
        }
    }

    public Func<Stream>? Find(string path)
    {
        string name = _folder + (path is ['.', '/', .. var rest] ? rest : path);
        _attached.Add(name);
        return _entries.GetValueOrDefault(name) is { Name.Length: > 0 } entry ? () => Open(entry) : null;
    }

    public void Dispose() => _zip.Dispose();

    // platformOS puts these in the export of any app that has published an event. Its manual spells the name
    // without the r.
    private bool IsActivityLog(string stem) =>
        (stem.StartsWith("activity_streams", StringComparison.Ordinal) || stem == "activity_steams")
        && _context.FindTable(stem) is null;

    private static CheckedEntry Open(ZipArchiveEntry entry) => entry.IsEncrypted
        ? throw ImportStoppedException.Unreadable("The archive has a password. Save it without one.")
        : new CheckedEntry(entry);

    private static bool IsData(string name) =>
        IsTable(name) && !name.Contains(".xls", StringComparison.OrdinalIgnoreCase);

    private static bool IsTable(string name) =>
        Path.GetExtension(name).ToUpperInvariant() is ".CSV" or ".TSV" or ".JSON" or ".XLSX" or ".XLS"
        && !name.Split('/').Any(step => step is ['.', not '.', ..] or "__MACOSX");
}
