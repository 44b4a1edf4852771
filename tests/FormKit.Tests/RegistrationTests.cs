using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Tests;

public sealed class RegistrationTests
{
    [Test]
    public void Adding_FormKit_twice_registers_nothing_twice()
    {
        var services = new ServiceCollection();
        services.AddFormKit();
        int registered = services.Count;

        services.AddFormKit();

        Assert.That(services, Has.Count.EqualTo(registered));
    }
}
