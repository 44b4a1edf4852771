using System.Net;
using System.Net.Sockets;

namespace FormKit.Http.Guard;

/// <summary>Tells the addresses of the open internet from those with a special purpose.</summary>
internal static class PublicAddresses
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] Special =
    [
        IPNetwork.Parse("0.0.0.0/8"), // This network
        IPNetwork.Parse("10.0.0.0/8"), // Private
        IPNetwork.Parse("100.64.0.0/10"), // Carrier-grade NAT
        IPNetwork.Parse("127.0.0.0/8"), // Loopback
        IPNetwork.Parse("168.63.129.16/32"), // Azure's platform address, which looks public
        IPNetwork.Parse("169.254.0.0/16"), // Link-local, where clouds serve metadata
        IPNetwork.Parse("172.16.0.0/12"), // Private
        IPNetwork.Parse("192.0.0.0/24"), // Protocol assignments
        IPNetwork.Parse("192.0.2.0/24"), // Documentation
        IPNetwork.Parse("192.88.99.0/24"), // 6to4 relays
        IPNetwork.Parse("192.168.0.0/16"), // Private
        IPNetwork.Parse("198.18.0.0/15"), // Benchmarking
        IPNetwork.Parse("198.51.100.0/24"), // Documentation
        IPNetwork.Parse("203.0.113.0/24"), // Documentation
        IPNetwork.Parse("224.0.0.0/3"), // Multicast, reserved and broadcast
        IPNetwork.Parse("2001::/23"), // Protocol assignments, Teredo among them
        IPNetwork.Parse("2001:db8::/32"), // Documentation
        IPNetwork.Parse("2002::/16"), // 6to4, which can wrap any IPv4 address
        IPNetwork.Parse("3fff::/20"), // Documentation
    ];

    public static bool Contains(IPAddress address)
    {
        address = Unwrap(address);
        return (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
            && !Array.Exists(Special, network => network.Contains(address));
    }

    /// <summary>Gives the IPv4 address that a mapped or NAT64 address reaches, and any other as it is.</summary>
    public static IPAddress Unwrap(IPAddress address) =>
        address.IsIPv4MappedToIPv6 || Nat64.Contains(address)
            ? new IPAddress(address.GetAddressBytes().AsSpan(^4))
            : address;
}
