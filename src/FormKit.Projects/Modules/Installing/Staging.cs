namespace FormKit.Projects.Modules.Installing;

/// <summary>
/// One call's sole right to change a project's modules, with a scratch folder from which a rename reaches them.
/// </summary>
internal sealed class Staging : IDisposable
{
    private const string Name = ".formkit-staging";

    private readonly FileStream _claim;
    private readonly string _folder;

    public Staging(string root)
    {
        _folder = Path.Combine(root, Name);
        string claim = $"{_folder}.lock";
        if (new FileInfo(claim).LinkTarget is not null)
        {
            File.Delete(claim);
        }

        try
        {
            _claim = new FileStream(
                claim, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException exception) when (File.Exists(claim))
        {
            throw new IOException($"Another command is changing the modules of '{root}'. Wait for it.", exception);
        }
    }

    /// <summary>A path that nothing is at, for a release that is arriving or a folder that is leaving.</summary>
    public string PathOf(string purpose, string module) => Path.Combine(_folder, purpose, module);

    /// <summary>Also removes what a killed run left.</summary>
    public void Clear()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    public void Dispose()
    {
        using (_claim)
        {
            Clear();
        }
    }
}
