namespace FormKit.Records;

/// <summary>
/// What a feature writes once before its first use. <see cref="RecordRepository.OpenAsync"/> runs each, so that none is
/// left to wait for a lock that the host's own transaction holds.
/// </summary>
internal delegate Task StartUpWrite(CancellationToken cancellationToken);
