using NUnit.Framework;

namespace FormKit.TestSupport;

public static class Prerequisite
{
    /// <summary>Skips a test whose program is missing or, under <c>CI=true</c>, fails it.</summary>
    public static void Require(bool isThere, string reason)
    {
        if (!isThere && Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail(reason);
        }

        if (!isThere)
        {
            Assert.Ignore(reason);
        }
    }
}
