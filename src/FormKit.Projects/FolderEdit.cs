namespace FormKit.Projects;

/// <summary>Changes several files of a folder, all or none: unless it is kept, disposing it undoes each step.</summary>
internal sealed class FolderEdit(string root) : IDisposable
{
    private readonly Stack<Action> _undo = new();

    public void Write(string path, byte[] bytes)
    {
        string file = Path.Combine(root, path);
        CreateFolder(Path.GetDirectoryName(file)!);
        byte[]? before = File.Exists(file) ? File.ReadAllBytes(file) : null;
        Replace(file, bytes);
        _undo.Push(before is null ? () => File.Delete(file) : () => Replace(file, before));
    }

    public void Delete(string path)
    {
        string file = Path.Combine(root, path);
        byte[] before = File.ReadAllBytes(file);
        File.Delete(file);
        _undo.Push(() => Replace(file, before));
    }

    public void MoveFolder(string from, string to)
    {
        (from, to) = (Path.Combine(root, from), Path.Combine(root, to));
        CreateFolder(Path.GetDirectoryName(to)!);
        Directory.Move(from, to);
        _undo.Push(() => Directory.Move(to, from));
    }

    public void Keep() => _undo.Clear();

    public void Dispose()
    {
        while (_undo.TryPop(out Action? undo))
        {
            undo();
        }
    }

    // A rename, so that no reader meets half a file.
    private static void Replace(string file, byte[] bytes)
    {
        string draft = Path.Combine(Path.GetDirectoryName(file)!, $".{Path.GetRandomFileName()}");
        try
        {
            File.WriteAllBytes(draft, bytes);
            File.Move(draft, file, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder))
        {
            CreateFolder(Path.GetDirectoryName(folder)!);
            Directory.CreateDirectory(folder);
            _undo.Push(() => Directory.Delete(folder));
        }
    }
}
