using System.Runtime.CompilerServices;
using NUnit.Framework;
using NUnit.Framework.Internal;

namespace FormKit.TestSupport;

/// <summary>Compares text with the <c>.verified.txt</c> file in <c>Snapshots</c>, beside the calling test.</summary>
public static class Snapshot
{
    private static readonly Lock Gate = new();
    private static bool _assigned;

    public static async Task MatchAsync(string text, string? variant = null, [CallerFilePath] string sourceFile = "")
    {
        Type fixture = TestExecutionContext.CurrentContext.CurrentTest.TypeInfo!.Type;
        lock (Gate)
        {
            if (!_assigned)
            {
                VerifierSettings.AssignTargetAssembly(fixture.Assembly);
                _assigned = true;
            }
        }

        var settings = new VerifySettings();
        settings.DisableDiff();
        string name = $"{fixture.Name}.{variant ?? TestContext.CurrentContext.Test.MethodName}";
        string directory = Path.Combine(Path.GetDirectoryName(sourceFile)!, "Snapshots");
        using var verifier = new InnerVerifier(directory, name, settings);
        await verifier.VerifyString(text);
    }
}
