using Fluid;
using Fluid.Ast;

namespace FormKit.Email.Templates;

/// <summary>Lists the filters that templates use.</summary>
internal sealed class FilterNames : AstVisitor
{
    private readonly List<string> _names = [];

    public static IEnumerable<string> In(IEnumerable<IFluidTemplate?> templates)
    {
        var visitor = new FilterNames();
        foreach (IFluidTemplate template in templates.OfType<IFluidTemplate>())
        {
            visitor.VisitTemplate(template);
        }

        return visitor._names;
    }

    protected override Expression VisitFilterExpression(FilterExpression filterExpression)
    {
        _names.Add(filterExpression.Name);
        return base.VisitFilterExpression(filterExpression);
    }
}
