using System.Text.Json.Nodes;
using FormKit.Formulas;
using FormKit.Json;
using Microsoft.Extensions.Logging;

namespace FormKit.Validation.Pipeline;

/// <summary>Gives formulas the host's functions, in a form that cannot throw.</summary>
internal static partial class HostFunctions
{
    public static FormulaHost ToHost(RuleCatalog catalog, TimeProvider clock, TimeZoneInfo zone, ILogger logger)
    {
        JsonSlice Call(string name, Func<IReadOnlyList<Answer>, JsonNode?> function, JsonSlice[] arguments)
        {
            try
            {
                JsonNode? result = function(Array.ConvertAll(arguments, argument => new Answer(argument, zone)));
                return result is null ? default : JsonSlice.Write(writer => result.WriteTo(writer));
            }
            catch (Exception error)
            {
                LogFailure(logger, name, error);
                return default;
            }
        }

        return new FormulaHost(clock, zone)
        {
            Functions = catalog.Functions.ToDictionary(
                one => one.Key,
                one => (Func<JsonSlice[], JsonSlice>)(arguments => Call(one.Key, one.Value, arguments))),
        };
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "The function '{Function}' failed, so it gave no value.")]
    private static partial void LogFailure(ILogger logger, string function, Exception error);
}
