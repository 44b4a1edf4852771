namespace FormKit.Projects.Modules.Installing;

/// <summary>What is under <c>modules</c> before a change, compared with the lock file.</summary>
internal sealed class ModulesOnDisk(string root, LockFile locked)
{
    private readonly ProjectReader _reader = new(root);
    private readonly Dictionary<string, string> _checksums = [];

    public bool Has(string name) => Directory.Exists(PathOf(name));

    public bool IsLink(string name) => new DirectoryInfo(PathOf(name)).LinkTarget is not null;

    public InstalledModule Describe(string name) => _reader.Module(name).Description;

    /// <summary>Null if it is missing, or nothing tells its version.</summary>
    public string? VersionOf(string name)
    {
        string? version = locked.VersionOf(name);
        return name switch
        {
            _ when !Has(name) => null,
            _ when IsUntouched(name) => version,
            _ => Describe(name).Version ?? (locked.ChecksumOf(name, version) is null ? version : null),
        };
    }

    /// <summary>Whether it is known to be just as it was installed, so that deleting it loses nothing.</summary>
    public bool IsUntouched(string name) =>
        locked.ChecksumOf(name, locked.VersionOf(name)) is { } checksum && checksum == ChecksumOf(name);

    public string ChecksumOf(string name) =>
        _checksums[name] = _checksums.GetValueOrDefault(name) ?? Checksum.Of(PathOf(name));

    private string PathOf(string name) => Path.Combine(root, "modules", name);
}
