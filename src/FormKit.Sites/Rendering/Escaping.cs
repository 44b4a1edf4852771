namespace FormKit.Sites;

/// <summary>Where an output goes, which decides how a value is kept from becoming syntax there.</summary>
internal enum Escaping
{
    Html,
    Json,
    Url,

    /// <summary>A list of mailboxes, to which only the template and arrays can add a comma.</summary>
    Addresses,
    None,
}
