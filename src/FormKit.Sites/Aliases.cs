global using Hash = System.Collections.Generic.OrderedDictionary<string, object?>;
