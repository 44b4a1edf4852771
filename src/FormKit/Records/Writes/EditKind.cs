namespace FormKit.Records;

internal enum EditKind
{
    Set,
    Increment,
    Append,
    Remove,
}
