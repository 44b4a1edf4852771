using FormKit.Formulas.Functions;
using FormKit.Formulas.Values;
using FormKit.Json;
using FormKit.Text;

namespace FormKit.Formulas;

/// <summary>Turns a parsed formula into terms, and reports each name and function that is not known.</summary>
internal sealed class FormulaBinder(FormulaNames names, FormulaHost host, Action<FormulaFault> report)
{
    private const int MaxItemDepth = 3;

    // How many conditions of list functions enclose the part being bound. There, a name may be an item's member.
    private int _itemDepth;

    // Where a condition in quotes starts, while one is being bound.
    private int _origin;

    public FormulaNames Names => names;

    /// <summary>Parses and binds. A formula that has a fault gives no value.</summary>
    public static BoundFormula Compile(string text, FormulaNames names, FormulaHost host, Action<FormulaFault> report) =>
        new(new FormulaBinder(names, host, report).Bind(text), host);

    public Term Bind(Syntax syntax) => syntax switch
    {
        Syntax.Constant constant => Term.Of(constant.Value),
        Syntax.Name name => Bind(name, whole: false),
        Syntax.List list => Apply(list.Items, (items, _) => Value.Of(items)),
        Syntax.Unary unary => Bind(unary.Operator, Bind(unary.Operand)),
        Syntax.Chain chain =>
            new OperatorChain(Bind(chain.First), [.. chain.Rest.Select(link => (link.Operator, Bind(link.Operand)))]),
        _ => Bind((Syntax.Call)syntax),
    };

    public Term Bind(Syntax.Name name, bool whole)
    {
        Term? found = names.Find(name.Path, OffsetOf(name), whole);
        if (_itemDepth > 0)
        {
            (var way, Term? outer) = (new MemberPath(name.Path), found);
            found = Term.Of(work =>
                way.StartsIn(work.Item) ? way.Read(work.Item, work) : outer?.Evaluate(work) ?? Value.Null);
        }

        if (found is null)
        {
            return Refuse(name, names.Unknown(name.Path));
        }

        return name.AsWritten ? found : Term.Of(work => found.Evaluate(work).Interpreted(), found.IsOrdered);
    }

    /// <summary>Binds the condition that a list function tests each item with. It may be written in quotes.</summary>
    public Term BindForItems(Syntax condition)
    {
        if (_itemDepth == MaxItemDepth)
        {
            return Refuse(condition, $"The conditions of list functions may nest at most {MaxItemDepth} deep.");
        }

        int origin = _origin;
        _itemDepth++;
        Term term;
        if (condition is Syntax.Constant { Value.IsText: true } quoted)
        {
            _origin += quoted.Start + 1;
            term = Bind(quoted.Value.Text);
        }
        else
        {
            term = Bind(condition);
        }

        (_itemDepth, _origin) = (_itemDepth - 1, origin);
        return term;
    }

    public Term Apply(Syntax[] arguments, Func<Value[], Evaluation, Value> function)
    {
        Term[] terms = Array.ConvertAll(arguments, Bind);
        return Term.Of(work => function(Term.EvaluateAll(terms, work), work));
    }

    public int OffsetOf(Syntax syntax) => _origin + syntax.Start;

    public Term Refuse(Syntax syntax, string message)
    {
        report(new FormulaFault(OffsetOf(syntax), message));
        return Term.Of(default(Value));
    }

    private static Term Bind(Operator applied, Term operand) => applied switch
    {
        Operator.Not => Term.Of(work => !operand.Evaluate(work).IsTruthy),
        Operator.Empty => Term.Of(work => operand.Evaluate(work).IsEmpty),
        _ => Term.Of(work => !operand.Evaluate(work).IsEmpty),
    };

    private Term Bind(string text)
    {
        if (FormulaParser.Parse(text, out FormulaFault? fault) is { } syntax)
        {
            return Bind(syntax);
        }

        report(fault! with { Offset = _origin + fault.Offset });
        return Term.Of(default(Value));
    }

    private Term Bind(Syntax.Call call)
    {
        if (host.Functions.TryGetValue(call.Function, out Func<JsonSlice[], JsonSlice>? own))
        {
            return Apply(call.Arguments, (values, work) =>
                work.Read(own(Array.ConvertAll(values, value => value.ToJson(work.Calendar)))));
        }

        if (BuiltInFunctions.ByName.TryGetValue(call.Function, out Func<Syntax.Call, FormulaBinder, Term>? bind))
        {
            return bind(call, this);
        }

        string hint = Spelling.Hint(call.Function, BuiltInFunctions.ByName.Keys.Concat(host.Functions.Keys));
        return Refuse(call, $"No function is named '{call.Function}'.{hint} The host can add one with AddFunction.");
    }
}
