using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas;

/// <summary>The state of one formula while it is worked out.</summary>
internal sealed class Evaluation(FormulaHost host, JsonSlice[] slots, JsonSlice document)
{
    /// <summary>The most steps in one evaluation. A step is a comparison, an item, or a few characters.</summary>
    public const int MaxSteps = 2_000_000;

    public const int CharactersInStep = 16;

    private double? _now;

    public long Steps { get; private set; }

    public JsonSlice[] Slots => slots;

    /// <summary>The answers, where the formula is bound to no slots.</summary>
    public JsonSlice Document => document;

    /// <summary>The item that a list function's condition is being tested on.</summary>
    public JsonSlice Item { get; set; }

    public ZonedCalendar Calendar => host.Calendar;

    public double Now => _now ??= host.Clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Counts work, so that no answer can make a formula run long or fill the memory.</summary>
    /// <exception cref="TimeoutException">The limit has passed.</exception>
    public void Spend(long steps)
    {
        if ((Steps += steps) > MaxSteps)
        {
            throw new TimeoutException();
        }
    }

    public Value Read(JsonSlice json)
    {
        Spend(json.Length / CharactersInStep);
        return Value.From(json);
    }
}
