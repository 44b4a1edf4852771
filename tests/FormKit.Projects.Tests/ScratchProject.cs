namespace FormKit.Projects.Tests;

/// <summary>A project folder for one test.</summary>
internal sealed class ScratchProject : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("formkit-").FullName;

    public ScratchProject With(string path, string text) => With(path, System.Text.Encoding.UTF8.GetBytes(text));

    public ScratchProject With(string path, byte[] bytes)
    {
        string file = Path.Combine(Root, path);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        File.WriteAllBytes(file, bytes);
        return this;
    }

    public ProjectFolder Read() => ProjectFolder.Read(Root);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
