using System.Linq.Expressions;
using System.Text.RegularExpressions;
using FluentValidation;
using FormKit.Flows;
using FormKit.Flows.Content;

namespace FormKit.Benchmarks.Validating;

/// <summary>
/// One list of rules, given to both sides: 10 strings with length limits, 4 patterns, 2 emails, 6 ranged numbers,
/// 4 choices and 4 conditional fields. The peer stops at a field's first failure and has compiled patterns.
/// </summary>
internal sealed class ApplicationRules : AbstractValidator<Application>
{
    public ApplicationRules()
    {
        RuleLevelCascadeMode = CascadeMode.Stop;
        Flow = new FlowBuilder("Application").Step("Details", step =>
        {
            Texts(step, a => a.FirstName, a => a.LastName, a => a.Company, a => a.JobTitle, a => a.Street);
            Texts(step, a => a.City, a => a.Region, a => a.Country, a => a.Nickname, a => a.Motto);
            Pattern(step, a => a.PostalCode, "^[0-9]{5}(-[0-9]{4})?$");
            Pattern(step, a => a.Phone, "^[0-9]{3}-[0-9]{3}-[0-9]{4}$");
            Pattern(step, a => a.Handle, "^[a-zA-Z0-9_]{1,15}$");
            Pattern(step, a => a.Badge, "^EMP-[0-9]{5}$");
            Email(step, a => a.Email);
            Email(step, a => a.BackupEmail);
            Number(step, a => a.Age, 18, 120);
            Number(step, a => a.Children, 0, 20);
            Number(step, a => a.Rating, 1, 5);
            Number(step, a => a.Income, 0, 10_000_000);
            Number(step, a => a.Height, 0.5m, 2.5m);
            Number(step, a => a.Weight, 20, 300);
            Choice(step, a => a.Plan, "free", "pro", "team");
            Choice(step, a => a.Contact, "email", "phone", "post");
            Choice(step, a => a.Housing, "own", "rent", "other");
            Choice(step, a => a.Work, "employed", "student", "retired");
            Conditional(step, a => a.Seats, a => a.Plan, "team");
            Conditional(step, a => a.BestTime, a => a.Contact, "phone");
            Conditional(step, a => a.Landlord, a => a.Housing, "rent");
            Conditional(step, a => a.Employer, a => a.Work, "employed");
        }).Build();
    }

    public FlowContent Flow { get; }

    private static string KeyOf(LambdaExpression property) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(((MemberExpression)property.Body).Member.Name);

    private void Texts(StepBuilder step, params Expression<Func<Application, string?>>[] properties)
    {
        foreach (Expression<Func<Application, string?>> property in properties)
        {
            RuleFor(property).NotEmpty().Length(2, 40);
            step.Text(KeyOf(property), KeyOf(property)).Length(2, 40);
        }
    }

    private void Pattern(StepBuilder step, Expression<Func<Application, string?>> property, string pattern)
    {
        RuleFor(property).NotEmpty().Matches(new Regex(pattern, RegexOptions.Compiled));
        step.Text(KeyOf(property), KeyOf(property)).Matches(pattern);
    }

    private void Email(StepBuilder step, Expression<Func<Application, string?>> property)
    {
        RuleFor(property).NotEmpty().EmailAddress();
        step.Email(KeyOf(property), KeyOf(property));
    }

    private void Number(StepBuilder step, Expression<Func<Application, decimal?>> property, decimal least, decimal most)
    {
        RuleFor(property).NotNull().InclusiveBetween(least, most);
        step.Number(KeyOf(property), KeyOf(property)).Range(least, most);
    }

    private void Choice(StepBuilder step, Expression<Func<Application, string?>> property, params string[] choices)
    {
        RuleFor(property).NotEmpty().Must(value => Array.IndexOf(choices, value) >= 0);
        step.Select(KeyOf(property), KeyOf(property), choices);
    }

    private void Conditional(
        StepBuilder step,
        Expression<Func<Application, string?>> property,
        Expression<Func<Application, string?>> other,
        string value)
    {
        Func<Application, string?> read = other.Compile();
        RuleFor(property).NotEmpty().When(application => read(application) == value);
        step.Text(KeyOf(property), KeyOf(property)).When(KeyOf(other), value);
    }
}
