using System.Collections.Concurrent;
using System.Text;

namespace FormKit.Cli.Tests;

/// <summary>What a running command has printed so far.</summary>
internal sealed class SharedText : TextWriter
{
    private readonly ConcurrentQueue<char> _text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => _text.Enqueue(value);

    public override string ToString() => new([.. _text]);
}
